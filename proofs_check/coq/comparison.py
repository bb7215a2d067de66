"""Holding the game that `reduce` built against the one that its theorem is about in Coq."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from exactgame.clock import DEFAULT_TIME_LIMIT, Clock, OutOfTime
from exactgame.constructions import ConstructionError
from exactgame.constructions.reductions.bin_packing import BinPackingReduction
from exactgame.constructions.reductions.decision_problems import Reduction
from exactgame.constructions.reductions.independent_set import IndependentSetReduction
from exactgame.constructions.reductions.sat import SatReduction
from exactgame.errors import InputError, quoted
from exactgame.model.game import Json
from exactgame.model.numbers import abbreviated, counted, exact, text
from proofs_check.coq import toolchain
from proofs_check.coq.programs import run_program

__all__ = ["CoqComparison", "compare_with_coq"]

# Any other key of a game file would make it a game of another kind than Coq's.
_KNOWN_KEYS = {"format", "comment", "root", "directed", "edges", "multiplicity", "tree"}


@dataclass(frozen=True)
class CoqComparison:
    """True when the game is Coq's for an instance that meets the hypotheses of `theorem`.

    Otherwise `matches` is None, nothing is claimed, and `reason` says why.
    """

    theorem: int
    matches: bool | None
    reason: str

    def __bool__(self) -> bool:
        return bool(self.matches)

    def __str__(self) -> str:
        return f"Coq: {self.reason}." + ("" if self else " Nothing is claimed.")

    def to_json(self) -> Json:
        return {
            "theorem": f"theorem-{self.theorem}",
            "matches": self.matches,
            "reason": self.reason,
        }


class _Instance(NamedTuple):
    """`data` is in the form that Comparison/main.ml reads."""

    theorem: int
    hypotheses: str
    data: Json
    converted: bool = False


def program() -> Path:
    """The extracted constructions, built if the cache lacks them."""
    sources = ["Checker/program/json.ml", "Comparison/main.ml"]
    return toolchain.link("Comparison/Extraction.v", sources)


def compare_with_coq(reduction: Reduction, *, time_limit: float | None = None) -> CoqComparison:
    """Build the reduction's game again by the construction extracted from Coq, and compare.

    The time limit, 120 seconds by default, leaves out the first use's compiling. Raises
    `ConstructionError` if the games differ, and `InputError` if Coq is not installed.
    """
    theorem, hypotheses, data, converted = _instance_of(reduction)
    instance = "the converted instance" if converted else "the instance"
    path = program()
    clock = Clock(DEFAULT_TIME_LIMIT if time_limit is None else time_limit)
    line = json.dumps({"theorem": theorem, **data}).encode()
    try:
        listing = json.loads(run_program(path, [], line, clock))
    except OutOfTime:
        return CoqComparison(theorem, None, "the time limit came before the comparison")
    if listing is None:
        reason = f"{instance} is outside the hypotheses of Theorem {theorem} ({hypotheses})"
        return CoqComparison(theorem, None, reason)
    for difference in _differences(reduction, listing):
        raise ConstructionError(f"against Coq's construction, {difference}", reduction.game)
    edges, nodes = counted(len(listing["edges"]), "edge"), counted(len(listing["nodes"]), "node")
    reason = (
        f"{instance} meets the hypotheses of Theorem {theorem} ({hypotheses}), and the game is "
        f"the theorem's, in all {edges} and at all {nodes}"
    )
    return CoqComparison(theorem, True, reason)


def _instance_of(reduction: Reduction) -> _Instance:
    if isinstance(reduction, BinPackingReduction):
        items = reduction.strict.instance
        sizes, capacity = list(map(int, items.sizes)), int(items.capacity)
        packing = {"sizes": sizes, "capacity": capacity, "bins": items.bins}
        return _Instance(3, "a strict instance", packing, items != reduction.source)
    if isinstance(reduction, IndependentSetReduction):
        number = {node: at for at, node in enumerate(reduction.source.nodes)}
        edges = [(number[u], number[v]) for u, v in reduction.source.edges]
        graph = {"edges": edges, "delta": text(reduction.delta)}
        return _Instance(5, "a cubic graph, 0 < delta <= 1/4", graph)
    if isinstance(reduction, SatReduction):
        formula = {
            "clauses": reduction.conversion.formula.clauses,
            "labels": list(reduction.gadgets.labels.items()),
            "heavy": text(reduction.heavy),
        }
        hypotheses = "3SAT-4, a proper labelling, the growth of the n_j, K >= 1"
        return _Instance(12, hypotheses, formula, reduction.conversion.formula != reduction.source)
    raise InputError(f"expected a reduction, such as reduce_sat returns, got {quoted(reduction)}")


def _differences(reduction: Reduction, listing: Json) -> Iterator[str]:
    """Only the first is meaningful. The game is read as it would be saved."""
    game = reduction.game.to_json()
    for key in game.keys() - _KNOWN_KEYS:
        yield f"the game has {key}"
    if game.get("directed", False) != listing["directed"]:
        yield "its edges have directions"
    if len(game["edges"]) != len(listing["edges"]):
        yield f"it has {counted(len(game['edges']), 'edge')}, not {len(listing['edges']):,}"
    names: dict[str, str] = {}
    yield from _edge_differences(game, listing, names)
    yield from _player_differences(game, listing, names)
    if "tree" in listing:
        for edge in sorted(set(game["tree"]) ^ set(listing["tree"])):
            yield f"edge {edge} is {'not ' * (edge in listing['tree'])}in the tree"
    if isinstance(reduction, BinPackingReduction):
        yield from _unequal("K", reduction.max_weight, listing["max_weight"])
    if isinstance(reduction, SatReduction):
        yield from _unequal("3|C|", reduction.budget, 3 * len(reduction.conversion.formula.clauses))


def _edge_differences(game: Json, listing: Json, names: dict[str, str]) -> Iterator[str]:
    """Edges are matched by position. That fixes `names`, the game's node for each of Coq's."""
    for at, (built, defined) in enumerate(zip(game["edges"], listing["edges"], strict=True)):
        for end, node in zip(built[:2], defined[:2], strict=True):
            if names.setdefault(node, end) != end:
                yield f"edge {at} ends at {quoted(end)}, not at {quoted(names[node])}"
        yield from _unequal(f"the weight of edge {at}", built[2], defined[2])
    if names.keys() != set(listing["nodes"]) or len(set(names.values())) != len(listing["nodes"]):
        yield "its nodes do not correspond one to one"


def _player_differences(game: Json, listing: Json, names: dict[str, str]) -> Iterator[str]:
    counts = {node: game.get("multiplicity", {}).get(node, 1) for node in names.values()}
    counts.pop(game["root"], None)
    for source, target, count in listing["players"]:
        if names[target] != game["root"]:
            yield f"its root is {quoted(game['root'])}, not {quoted(names[target])}"
        node = names[source]
        yield from _unequal(f"the number of players at {quoted(node)}", counts.pop(node, 0), count)
    for node in counts:
        yield f"it has a player at {quoted(node)}"


def _unequal(what: str, built: object, defined: object) -> Iterator[str]:
    if built != defined and (excess := exact(built) - exact(defined)):
        yield f"{what} is too {'large' if excess > 0 else 'small'} by {abbreviated(abs(excess))}"
