"""The verdicts of a run of `prove`."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from exactgame.model.game import Json
from proofs_check.engine.outcomes import WEAKEST_FIRST
from proofs_check.report import text
from proofs_check.report.claim_result import (
    ClaimResult,
    is_erratum,
    status_text,
    taken_on_trust,
)
from proofs_check.report.page.claims import claims_page
from proofs_check.report.text import wrapped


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
        """The table of all claims, then the ranges, the errata and whatever went wrong."""
        rows = [("claim", "status", " cases", "checked by", "scope"), *map(_row, self.claims)]
        parts = ["\n".join(text.table(rows, wrap=True))]
        errata = (f"{r.id}. {r.statement} FALSE. {r.correction}" for r in self if is_erratum(r))
        ranges = (f"{result.id}: {each}" for result in self for each in result.ranges)
        parts += text.section("Derived ranges", ranges)
        parts += text.section("Errata, each with a counterexample", errata)
        notes: defaultdict[str, dict[str, None]] = defaultdict(dict)
        for result in self:
            if result.as_expected is False and result.counterexample:
                parts.append(f"{result.id}\n{wrapped(str(result.counterexample), '  ')}")
            for outcome in result.checks + result.cross_checks:
                if outcome.status == "undecided":
                    notes[outcome.note][result.id] = None
        parts += (wrapped(f"Undecided ({why}): {', '.join(notes[why])}") for why in notes if why)
        return "\n\n".join([*parts, wrapped(summary(self))])

    def to_json(self) -> Json:
        return {
            "claims": [result.to_json() for result in self.claims],
            "errata": [result.to_json() for result in self.errata],
        }

    def to_html(self) -> str:
        """One self-contained page, for a reader who must judge the claims."""
        return claims_page(self.title, summary(self), self.claims, self.errata)


def _row(result: ClaimResult) -> tuple[str, str, str, str, str]:
    trusted = taken_on_trust(result)
    scope = result.scope + (trusted and f" [assumes {trusted}]")
    cases = f"{result.cases:,}".rjust(6)
    return result.id, status_text(result), cases, ", ".join(result.checked_by), scope


def summary(report: Report) -> str:
    counts = Counter(result.status for result in report.claims)
    parts = [f"{counts[status]} {status}" for status in reversed(WEAKEST_FIRST) if counts[status]]
    wrong = [result.id for result in report if result.as_expected is False]
    line = f"{', '.join(parts)}."
    if wrong:
        return f"{line} Not as expected: {', '.join(wrong)}."
    known = report.as_expected and counts["refuted"]
    return f"{line} Each refutation was expected." if known else line
