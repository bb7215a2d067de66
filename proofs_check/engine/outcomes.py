"""What a check reports."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from exactgame.errors import InputError
from exactgame.model.game import Game, Json, Node
from exactgame.solvers.result import Result
from proofs_check.algebra.functions import Expression, shown

Status: TypeAlias = Literal["refuted", "undecided", "sampled", "exhausted", "proved"]

WEAKEST_FIRST: tuple[Status, ...] = ("refuted", "undecided", "sampled", "exhausted", "proved")
MOST_ROWS = 256


@dataclass(frozen=True)
class Counterexample:
    """A case in which a claim fails. `witness` is the solver's result that shows it, if any.

    `players` are those of the witness's game of whom `reason` speaks, where a check knows them.
    """

    case: str
    reason: str
    witness: Result | None = field(default=None, repr=False)
    players: tuple[Node, ...] = field(default=(), repr=False, compare=False)

    def certificate(self) -> Json:
        """The witness's certificate, as `exactgame.verify` reads it."""
        if self.witness is None:
            raise InputError("this counterexample is not about a game, so it has no certificate")
        return self.witness.certificate()

    def __str__(self) -> str:
        lines = [f"Counterexample: {self.case}", self.reason]
        return "\n".join(lines if self.witness is None else [*lines, str(self.witness)])

    def to_json(self) -> Json:
        certificate = None if self.witness is None else self.certificate()
        return {"case": self.case, "reason": self.reason, "certificate": certificate}


class Interval(NamedTuple):
    """The ends are exact sympy numbers; None is infinity."""

    low: Expression | None
    high: Expression | None
    low_open: bool
    high_open: bool

    @property
    def rational(self) -> bool:
        return all(end is None or end.is_Rational for end in (self.low, self.high))


@dataclass(frozen=True)
class Range:
    """The values of a parameter for which a check holds; if `exact`, it fails for all others."""

    parameter: str
    intervals: tuple[Interval, ...]
    exact: bool
    within: str

    @property
    def text(self) -> str:
        return " or ".join(map(self._interval_text, self.intervals)) or f"no {self.parameter}"

    def _interval_text(self, interval: Interval) -> str:
        (*ends, low_open, high_open), name = interval, self.parameter
        low, high = map(_end_text, ends)
        if low is None and high is None:
            return f"every {name}"
        if low == high:
            return f"{name} = {low}"
        if high is None:
            return f"{name} {'>' if low_open else '>='} {low}"
        before = "" if low is None else f"{low} {'<' if low_open else '<='} "
        return f"{before}{name} {'<' if high_open else '<='} {high}"

    def __str__(self) -> str:
        verdict = "exactly for" if self.exact else "at least for"
        return f"Among {self.within}, it holds {verdict} {self.text}."

    def to_json(self) -> Json:
        intervals = [
            {"low": None if low is None else shown(low), "low_open": low_open}
            | {"high": None if high is None else shown(high), "high_open": high_open}
            for low, high, low_open, high_open in self.intervals
        ]
        return vars(self) | {"intervals": intervals, "text": self.text}


def _end_text(end: Expression | None) -> str | None:
    if end is None:
        return None
    if len(text := shown(end)) <= 7:
        return text
    if 0 < abs(excess := (end - 1).evalf(3)) < 1e-4:  # Six digits would show only 1.00000.
        return f"{text} (about 1 {'+' if excess > 0 else '-'} {abs(excess)})"
    return f"{text} (about {end.evalf(6)})"


class Piece(NamedTuple):
    """The price of stability on an interval, as a sympy expression; None if no state is stable."""

    interval: Interval
    value: Expression | None


class Row(NamedTuple):
    """A line of a case table. A margin is what a player would pay, less what she pays."""

    case: str
    finding: str
    margin: str = ""


class PathRow(Row):
    """A row whose finding is a verdict and a path. As a tuple and in JSON it is a plain `Row`."""

    verdict: str
    path: str
    path_is: str

    @classmethod
    def of(cls, case: str, verdict: str, path: str, path_is: str, margin: str) -> Row:
        row = cls(case, f"{verdict}: {path}", margin)
        row.verdict, row.path, row.path_is = verdict, path, path_is
        return row


class Sketch(NamedTuple):
    """A gadget's formulas, for a drawing that no proof backs.

    `statement` has the form of a formal one, but no cases. `game` is the gadget with the
    `subsidized` sets paid for, in the `case` that refutes the check, or else at the example.
    """

    caption: str
    statement: Json
    subsidized: list[str]
    game: Game
    case: str | None


@dataclass(frozen=True)
class Outcome:
    """The result of one check. `note` says why it is undecided.

    `proofs` are the statements, each with its proof, that the verifier accepted for this check.
    """

    status: Status
    scope: str
    cases: int
    table: tuple[Row, ...] = field(default=(), repr=False)
    counterexample: Counterexample | None = None
    range: Range | None = None
    note: str = ""
    pictures: tuple[tuple[str, Game], ...] = field(default=(), repr=False)
    by_z3: bool = False
    declared_complete: bool = False
    proofs: tuple[tuple[Json, Json], ...] = field(default=(), repr=False, compare=False)
    pieces: tuple[Piece, ...] = ()
    sketches: tuple[Sketch, ...] = field(default=(), repr=False, compare=False)

    @property
    def checked_by(self) -> tuple[str, ...]:
        if self.status == "undecided":
            return ()
        return ("engine", *["z3"] * self.by_z3, *["verifier"] * bool(self.proofs))

    def to_json(self) -> Json:
        return {
            "status": self.status,
            "scope": self.scope,
            "cases": self.cases,
            "note": self.note,
            "checked_by": list(self.checked_by),
            "declared_complete": self.declared_complete,
            "range": self.range and self.range.to_json(),
            "table": [row._asdict() for row in self.table],
        }
