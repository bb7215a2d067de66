"""The verdicts of a run of `prove`."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

from exactgame.model.game import Json
from proofs_check.engine.outcomes import WEAKEST_FIRST
from proofs_check.report import html, text
from proofs_check.report.claim_result import (
    ClaimResult,
    basis,
    html_section,
    is_erratum,
    status_text,
    taken_on_trust,
)
from proofs_check.report.text import wrapped

_MEANINGS = {
    "proved": "holds for every value of the parameters",
    "exhausted": "holds for every case in the finite range stated",
    "sampled": "holds on generated cases",
    "refuted": "has an exact counterexample",
    "undecided": "was neither shown nor refuted",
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
        """The table of all claims, then the ranges, the errata and whatever went wrong."""
        rows = [("claim", "status", " cases", "checked by", "scope"), *map(_row, self.claims)]
        parts = ["\n".join(text.table(rows, wrap=True))]
        errata = (f"{r.id}. {r.statement} FALSE. {r.correction}" for r in self if is_erratum(r))
        parts += text.section("Derived ranges", self._ranges())
        parts += text.section("Errata, each with a counterexample", errata)
        notes: defaultdict[str, dict[str, None]] = defaultdict(dict)
        for result in self:
            if result.as_expected is False and result.counterexample:
                parts.append(f"{result.id}\n{wrapped(str(result.counterexample), '  ')}")
            for outcome in result.checks + result.cross_checks:
                notes[outcome.note][result.id] = None
        parts += (wrapped(f"Undecided ({why}): {', '.join(notes[why])}") for why in notes if why)
        return "\n\n".join([*parts, wrapped(summary(self))])

    def _ranges(self) -> list[str]:
        return [f"{result.id}: {each}" for result in self for each in result.ranges]

    def to_json(self) -> Json:
        return {
            "claims": [result.to_json() for result in self.claims],
            "errata": [result.to_json() for result in self.errata],
        }

    def to_html(self) -> str:
        """One self-contained page, with the errata, the case tables and the drawings."""
        rows = (
            (
                f'<a href="#{escape(result.id)}">{escape(result.id)}</a>',
                html.badge(result.status, result.as_expected is False),
                f"{result.cases:,}",
                escape(basis(result)),
                escape(result.scope),
            )
            for result in self.claims
        )
        used = {result.status for result in self}
        body = [
            f"<p>{escape(summary(self))}</p>",
            html.table(("Claim", "Status", "Cases", "Checked by", "Scope"), rows),
            html.bullets(f"{html.badge(s)} {_MEANINGS[s]}." for s in _MEANINGS if s in used),
        ]
        if ranges := self._ranges():
            body += ["<h2>Derived ranges</h2>", html.bullets(map(escape, ranges))]
        drawn: set[str] = set()
        for title, wanted in (("Errata", True), ("Statements", False)):
            if group := [result for result in self if (result.correction is not None) == wanted]:
                body += [f"<h2>{title}</h2>", *(html_section(result, drawn) for result in group)]
        return html.page(self.title, body)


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
