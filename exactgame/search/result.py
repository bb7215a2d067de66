"""The winner of a search, as a general solver judges it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from exactgame.clock import Clock
from exactgame.model.game import Game, Json
from exactgame.model.numbers import Rational, describe
from exactgame.search.checkpoint import SearchState
from exactgame.search.objectives import OBJECTIVES, Candidate
from exactgame.solvers.result import Result, attributes_json

Stop: TypeAlias = Literal["steps", "time-limit", "interrupt"]

_ESTIMATE_ERROR = 1e-6
_STOPS = {"steps": "", "time-limit": ", stopped at the time limit", "interrupt": ", interrupted"}


@dataclass(frozen=True)
class SearchResult(Result):
    """The best game found. Its `ratio` is exact; a game with a larger one may exist.

    `solution` is the result of `enforce` or `design` that proves the ratio and gives the
    certificate. `ratio` is None if that solver ran out of time.
    """

    game: Game = field(repr=False)
    objective: str
    players: int
    seed: int
    steps: int
    stopped_by: Stop
    ratio: Rational | None
    solution: Result = field(repr=False)

    def __str__(self) -> str:
        label = OBJECTIVES[self.objective].label
        verdict = (
            "not certified in time" if self.ratio is None else f"{describe(self.ratio)}, certified"
        )
        steps = f"{self.steps:,} {'step' if self.steps == 1 else 'steps'}"
        return (
            f"{label}: {verdict}.\n"
            f"The best game with {self.players} players in {steps} from seed {self.seed}"
            f"{_STOPS[self.stopped_by]}. A better one may exist."
        )

    def to_json(self) -> Json:
        run = attributes_json(self, "objective", "players", "seed", "steps", "stopped_by")
        return run | attributes_json(self, "ratio", "solution", "game")

    def _certificate(self, game_json: Callable[[Game], Json]) -> Json:
        return self.solution._certificate(game_json)

    def _problem(self) -> str:
        return self.solution._problem()

    def _pictured(self) -> tuple[Game, tuple[int, ...]]:
        return self.solution._pictured()


def game_of(state: SearchState, candidate: Candidate) -> Game:
    origin = f"search {state.objective.name} --players {state.players} --seed {state.seed}"
    start = ", from a starting game" if state.start else ""
    comment = f"Found by 'exactgame {origin} --steps {state.steps}'{start}."
    return Game.from_json(state.objective.game(candidate).to_json() | {"comment": comment})


def certified_winner(state: SearchState, stopped_by: Stop, clock: Clock) -> SearchResult:
    """Solve the favourite, the starting game, and every candidate that might still beat them."""
    solved: list[tuple[Rational | None, Result]] = []
    record = -1.0
    for candidate in dict.fromkeys(filter(None, (state.best[0], state.start, *state.best))):
        if solved and clock.expired():
            break
        if candidate == state.start or candidate.estimate > record + _ESTIMATE_ERROR:
            ratio, solution = state.objective.certify(game_of(state, candidate), clock.remaining())
            solved.append((ratio, solution))
            if ratio is None:  # Out of time, or Ctrl-C, which the solver caught.
                break
            record = max(record, float(ratio))
    ratio, solution = max(solved, key=lambda pair: -1 if pair[0] is None else pair[0])
    return SearchResult(
        solution.game,
        state.objective.name,
        state.players,
        state.seed,
        state.steps,
        stopped_by,
        ratio,
        solution,
    )
