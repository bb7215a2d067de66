"""What checks and claims report."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from exactgame.errors import InputError
from exactgame.model.game import Game, Json
from exactgame.solvers.result import Result
from proofs_check.algebra.functions import Expression, shown

Status: TypeAlias = Literal["refuted", "undecided", "sampled", "exhausted", "proved"]

WEAKEST_FIRST: tuple[Status, ...] = ("refuted", "undecided", "sampled", "exhausted", "proved")
MOST_ROWS = 256


@dataclass(frozen=True)
class Counterexample:
    """A case in which a claim fails. `witness` is the solver's result that shows it, if any."""

    case: str
    reason: str
    witness: Result | None = field(default=None, repr=False)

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


class Row(NamedTuple):
    """A line of a case table. A margin is what a player would pay, less what she pays."""

    case: str
    finding: str
    margin: str = ""


@dataclass(frozen=True)
class Outcome:
    """The result of one check. `note` says why it is undecided."""

    status: Status
    scope: str
    cases: int
    table: tuple[Row, ...] = field(default=(), repr=False)
    counterexample: Counterexample | None = None
    range: Range | None = None
    note: str = ""
    pictures: tuple[tuple[str, Game], ...] = field(default=(), repr=False)

    def to_json(self) -> Json:
        return {
            "status": self.status,
            "scope": self.scope,
            "cases": self.cases,
            "note": self.note,
            "range": self.range and self.range.to_json(),
            "table": [row._asdict() for row in self.table],
        }


@dataclass(frozen=True)
class ClaimResult:
    """The verdict on one claim. It is true when the verdict is the expected one."""

    id: str
    statement: str
    scope: str
    checks: tuple[Outcome, ...]
    cross_checks: tuple[Outcome, ...]
    assumptions: tuple[str, ...]
    correction: str | None

    @property
    def status(self) -> Status:
        """That of the weakest check. A cross-check counts only when it does not pass."""
        failed = [each for each in self.cross_checks if each.status in WEAKEST_FIRST[:2]]
        return min((each.status for each in (*self.checks, *failed)), key=WEAKEST_FIRST.index)

    @property
    def cases(self) -> int:
        return sum(each.cases for each in self.checks + self.cross_checks)

    @property
    def counterexample(self) -> Counterexample | None:
        found = (each.counterexample for each in self.checks + self.cross_checks)
        return next(filter(None, found), None)

    @property
    def ranges(self) -> tuple[Range, ...]:
        return tuple(each.range for each in self.checks + self.cross_checks if each.range)

    @property
    def as_expected(self) -> bool | None:
        """Whether it holds or, if it has a correction, is refuted. None if undecided."""
        if self.status == "undecided":
            return None
        return (self.status == "refuted") == (self.correction is not None)

    def __bool__(self) -> bool:
        return bool(self.as_expected)

    def __str__(self) -> str:
        from proofs_check.report.text import claim_text

        return claim_text(self)

    def to_json(self) -> Json:
        return {
            "id": self.id,
            "status": self.status,
            "scope": self.scope,
            "cases": self.cases,
            "statement": self.statement,
            "as_expected": self.as_expected,
            "correction": self.correction,
            "assumptions": list(self.assumptions),
            "counterexample": self.counterexample and self.counterexample.to_json(),
            "ranges": [each.to_json() for each in self.ranges],
            "checks": [each.to_json() for each in self.checks],
            "cross_checks": [each.to_json() for each in self.cross_checks],
        }


@dataclass(frozen=True)
class Report:
    """The verdicts of one run. `errata` are false sentences inside the paper's proofs."""

    claims: tuple[ClaimResult, ...]
    errata: tuple[ClaimResult, ...] = ()
    title: str = "Claims"

    @property
    def as_expected(self) -> bool | None:
        """False if some verdict is unexpected; else None if some claim is undecided."""
        verdicts = [result.as_expected for result in self]
        return False if False in verdicts else None if None in verdicts else True

    def __bool__(self) -> bool:
        return bool(self.as_expected)

    def __iter__(self) -> Iterator[ClaimResult]:
        return iter(self.claims + self.errata)

    def __getitem__(self, id: str) -> ClaimResult:
        return {result.id: result for result in self}[id]

    def __str__(self) -> str:
        from proofs_check.report.text import report_text

        return report_text(self)

    def to_json(self) -> Json:
        return {
            "claims": [result.to_json() for result in self.claims],
            "errata": [result.to_json() for result in self.errata],
        }

    def to_html(self) -> str:
        """One self-contained page, with the errata, the case tables and the drawings."""
        from proofs_check.report.html import report_page

        return report_page(self)
