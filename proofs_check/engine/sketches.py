"""What the report draws of gadgets that have no formal statement."""

from dataclasses import replace
from typing import NamedTuple

from proofs_check.algebra.functions import Point
from proofs_check.engine.certificates import StabilityDraft
from proofs_check.engine.gadget import Pattern
from proofs_check.engine.outcomes import Counterexample, Outcome, Sketch
from proofs_check.engine.symbolic_paths import PathSearch


class Finding(NamedTuple):
    """What became of a gadget under one pattern of subsidies."""

    search: PathSearch
    players: list[int]
    pattern: Pattern
    stable: bool
    failure: Counterexample | str | None = None

    @property
    def interest(self) -> tuple[bool, bool, bool]:
        return isinstance(self.failure, Counterexample), self.failure is not None, not self.stable


class Sketchbook:
    """Keeps each gadget's most telling finding: the first that fails, or else one that moves."""

    def __init__(self) -> None:
        self._kept: dict[PathSearch, Finding] = {}

    def add(self, finding: Finding) -> None:
        if finding.interest > self._kept.setdefault(finding.search, finding).interest:
            self._kept[finding.search] = finding

    def sketches(self, most: int) -> tuple[Sketch, ...]:
        ranked = sorted(self._kept.values(), key=lambda each: each.interest, reverse=True)
        return tuple(map(sketch_of, ranked[:most]))


def sketch_of(finding: Finding) -> Sketch:
    search, players, pattern, _, failure = finding
    gadget, statement = search.gadget, StabilityDraft(search, players).finished().statement
    if isinstance(failure, Counterexample) and failure.witness is not None:
        statement["players"] = list(failure.players)
        game, case = failure.witness.game, failure.case
    else:
        game, case = gadget.game(subsidized=pattern), None
    return Sketch(gadget._caption, statement, sorted(pattern), game, case)


def with_sketch(outcome: Outcome, finding: Finding) -> Outcome:
    """The outcome, with this finding's gadget to draw if it has no formal statement."""
    return outcome if outcome.proofs else replace(outcome, sketches=(sketch_of(finding),))


def sketch_at(finding: Finding, point: Point, title: str) -> Sketch:
    """A state that is part of a counterexample, though none of its players is at fault."""
    sketch, gadget = sketch_of(finding), finding.search.gadget
    return sketch._replace(
        caption=f"{title}: {sketch.caption}",
        game=gadget._game_at(point, gadget._paid(finding.pattern)),
        case=gadget._region.describe(point),
    )
