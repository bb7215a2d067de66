"""All that a search needs to go on, and its file. docs/search.md describes the format."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import naming, read_text
from exactgame.formats.json_text import parse_json
from exactgame.formats.safe_writing import PathLike, json_text, write_file
from exactgame.model.game import Json
from exactgame.model.numbers import text, whole_number
from exactgame.model.validation import as_list, as_mapping
from exactgame.search.objectives import Candidate, Objective, objective_named

CHECKPOINT_FORMAT = "exactgame-search/1"
MAX_SEED = 2**64 - 1
_KEYS = ("format", "objective", "players", "seed", "steps", "start", "parents", "best")
_KEPT = 8
_SHORTEST_ROUND, _LONGEST_ROUND = 16, 1024


@dataclass
class SearchState:
    """A search after `steps` steps.

    Steps come in rounds. All steps of a round start from `parents`, the `best` of when it began,
    so neither the number of workers nor a pause within the round changes any of them.
    """

    objective: Objective
    players: int
    seed: int
    start: Candidate | None = None
    steps: int = 0
    parents: tuple[Candidate, ...] = ()
    best: list[Candidate] = field(default_factory=list)

    def round_end(self) -> int:
        """Rounds grow with the search, so that a long one keeps a large cluster busy."""
        end = 0
        while end <= self.steps and end < 8 * _LONGEST_ROUND:
            end += max(_SHORTEST_ROUND, end // 8)
        return end + max(0, (self.steps - end) // _LONGEST_ROUND + 1) * _LONGEST_ROUND

    def record(self, found: Candidate) -> None:
        """Count a step. Of candidates with one shape and nearly one ratio, the best stays."""
        ranked = sorted([*self.best, found], key=lambda c: (-c.estimate, sum(c.weights)))
        distinct: dict[object, Candidate] = {}
        for candidate in ranked:
            distinct.setdefault((candidate.shape, round(candidate.estimate, 4)), candidate)
        self.best = list(distinct.values())[:_KEPT]
        if self.steps + 1 == self.round_end():
            self.parents = tuple(self.best)
        self.steps += 1


def read_players(objective: Objective, value: object) -> int:
    if (players := whole_number(value, "players", least=2)) > objective.most_players:
        raise InputError(f"players: the limit for {objective.name} is {objective.most_players}")
    return players


def read_seed(value: object) -> int:
    if (seed := whole_number(value, "seed")) > MAX_SEED:
        raise InputError(f"seed: the limit is {MAX_SEED}")
    return seed


def write_checkpoint(state: SearchState, path: PathLike) -> None:
    document: Json = {
        "format": CHECKPOINT_FORMAT,
        "objective": state.objective.name,
        "players": state.players,
        "seed": text(state.seed),
        "steps": state.steps,
        "start": state.start and _candidate_json(state.start),
        "parents": list(map(_candidate_json, state.parents)),
        "best": list(map(_candidate_json, state.best)),
    }
    write_file(path, json_text(document, levels=1))


def _candidate_json(candidate: Candidate) -> Json:
    edges = zip(candidate.shape, candidate.weights, strict=True)
    return {"estimate": candidate.estimate, "edges": [[u, v, text(w)] for (u, v), w in edges]}


def read_checkpoint(path: PathLike) -> SearchState:
    content = read_text(path)
    with naming(path):
        saved = parse_json(content)
        if not isinstance(saved, dict) or saved.get("format") != CHECKPOINT_FORMAT:
            raise InputError(f"not a saved search in the format {CHECKPOINT_FORMAT!r}")
        _require_keys(saved, _KEYS, "a saved search")
        objective = objective_named(saved["objective"])
        players = read_players(objective, saved["players"])

        def candidates(entries: object, key: str) -> list[Candidate]:
            listed = enumerate(as_list(entries, key))
            return [_read_candidate(c, objective, players, f"{key}[{at}]") for at, c in listed]

        start = saved["start"]
        if not (best := candidates(saved["best"], "best")):
            raise InputError("best: it is empty")
        return SearchState(
            objective,
            players,
            read_seed(saved["seed"]),
            None if start is None else _read_candidate(start, objective, players, "start"),
            whole_number(saved["steps"], "steps"),
            tuple(candidates(saved["parents"], "parents")),
            best,
        )


def _read_candidate(entry: object, objective: Objective, players: int, place: str) -> Candidate:
    fields = as_mapping(entry, place)
    _require_keys(fields, ("estimate", "edges"), place)
    estimate = fields["estimate"]
    if not (isinstance(estimate, int | Decimal) and -1 < estimate <= players):
        raise InputError(f"{place}: the estimate {quoted(estimate)} is not a possible ratio")
    edges = [as_list(edge, place) for edge in as_list(fields["edges"], place)]
    if any(len(edge) != 3 for edge in edges):
        raise InputError(f"{place}: expected edges as [u, v, weight]")
    shape = tuple((whole_number(u, place), whole_number(v, place)) for u, v, _ in edges)
    weights = tuple(whole_number(weight, f"{place}: weight") for *_, weight in edges)
    if not (objective.accepts(shape, players) and any(weights)):
        raise InputError(f"{place}: its edges are not a candidate with {players} players")
    return Candidate(float(estimate), shape, weights)


def _require_keys(given: Any, keys: tuple[str, ...], place: str) -> None:
    for key in sorted(set(keys).symmetric_difference(given)):
        raise InputError(
            f"{place}: the key {quoted(key)} is {'missing' if key in keys else 'unknown'}"
        )
