"""Results for a terminal."""

from __future__ import annotations

import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from exactgame.solvers.result import printable
from proofs_check.engine.outcomes import WEAKEST_FIRST, ClaimResult, Outcome, Range, Report

if TYPE_CHECKING:
    from proofs_check.engine.mutation import Mutant, MutationReport

_WIDTH = 100
_WIDEST_COLUMN = 72


def _wrapped(text: str, indent: str = "", more: str | None = None) -> str:
    return "\n".join(
        textwrap.fill(
            printable(line),
            _WIDTH,
            initial_indent=indent,
            subsequent_indent=indent if more is None else more,
            break_on_hyphens=False,
            break_long_words=False,
        )
        for line in text.split("\n")
        if line.strip()
    )


def _table(rows: Iterable[Sequence[str]], indent: str = "", wrap: bool = False) -> Iterator[str]:
    cells = [[cell and printable(cell) for cell in row] for row in rows]
    widths = [min(_WIDEST_COLUMN, max(map(len, column))) for column in zip(*cells, strict=True)]
    for row in cells:
        start = indent + "".join(f"{c.ljust(w)}  " for c, w in zip(row[:-1], widths, strict=False))
        lines = textwrap.wrap(row[-1], max(40, _WIDTH - len(start))) if wrap else [row[-1]]
        yield (start + f"\n{' ' * len(start)}".join(lines)).rstrip()


def status_text(result: ClaimResult) -> str:
    """The status, in capitals when it is not the expected one."""
    return result.status.upper() if result.as_expected is False else result.status


def cases_text(count: int) -> str:
    return f"{count:,} {'case' if count == 1 else 'cases'}"


def summary(report: Report) -> str:
    counts = Counter(result.status for result in report.claims)
    parts = [f"{counts[status]} {status}" for status in reversed(WEAKEST_FIRST) if counts[status]]
    wrong = [result.id for result in report.claims + report.errata if result.as_expected is False]
    text = f"{', '.join(parts)}."
    if wrong:
        return f"{text} Not as expected: {', '.join(wrong)}."
    known = report.as_expected and counts["refuted"]
    return f"{text} Each refutation was expected." if known else text


def report_text(report: Report) -> str:
    """The table of all claims, then the ranges, the errata and whatever went wrong."""
    rows = [(r.id, status_text(r), f"{r.cases:,}".rjust(6), r.scope) for r in report.claims]
    parts = ["\n".join(_table([("claim", "status", " cases", "scope"), *rows], wrap=True))]
    results = report.claims + report.errata
    ranges = [_wrapped(f"{r.id}: {each}", "  ", "    ") for r in results for each in r.ranges]
    if ranges:
        parts.append("\n".join(["Derived ranges", *ranges]))
    errata = [r for r in results if r.correction is not None and r.status == "refuted"]
    if errata:
        lines = (
            _wrapped(f"{r.id}. {r.statement} FALSE. {r.correction}", "  ", "    ") for r in errata
        )
        parts.append("\n".join(["Errata, each with a counterexample", *lines]))
    for result in results:
        if result.as_expected is False and result.counterexample:
            parts.append(f"{result.id}\n{_wrapped(str(result.counterexample), '  ')}")
    notes: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for result in results:
        for outcome in result.checks + result.cross_checks:
            notes[outcome.note][result.id] = None
    parts += [_wrapped(f"Undecided ({note}): {', '.join(notes[note])}") for note in notes if note]
    return "\n\n".join([*parts, _wrapped(summary(report))])


def claim_text(result: ClaimResult) -> str:
    """One claim with its case tables."""
    head = [f"{result.id}: {status_text(result)}", _wrapped(result.statement, "  ")]
    parts = ["\n".join([*head, _wrapped(f"Scope: {result.scope}", "  ", "    ")])]
    parts += (_outcome_text("Check", outcome) for outcome in result.checks)
    if result.assumptions:
        listed = (_wrapped(assumption, "  - ", "    ") for assumption in result.assumptions)
        parts.append("\n".join(["Assumptions", *listed]))
    if result.cross_checks:
        listed = (_wrapped(_heading(each), "  - ", "    ") for each in result.cross_checks)
        parts.append("\n".join(["Cross-checks", *listed]))
    if result.counterexample:
        parts.append(_wrapped(str(result.counterexample)))
    if result.correction is not None and result.status == "refuted":
        parts.append(_wrapped(f"Correction: {result.correction}"))
    parts += (_wrapped(str(each)) for each in result.ranges)
    return "\n\n".join(parts)


def _heading(outcome: Outcome) -> str:
    note = f" ({outcome.note})" if outcome.note else ""
    return f"{outcome.status}{note}, {cases_text(outcome.cases)}: {outcome.scope}"


def _outcome_text(title: str, outcome: Outcome) -> str:
    lines = [_wrapped(f"{title} {_heading(outcome)}", "", "  ")]
    if any(row.margin for row in outcome.table):
        lines += _table([("case", "finding", "margin"), *outcome.table], "  ")
    elif outcome.table:
        lines += _table([("case", "finding"), *(row[:2] for row in outcome.table)], "  ")
    if outcome.table and (hidden := outcome.cases - len(outcome.table)) > 0:
        lines.append(f"  and {hidden:,} more")
    return "\n".join(lines)


def slack_text(slack: Range) -> str:
    return slack.text if slack.exact else f"at least {slack.text}"


def mutant_verdict(mutant: Mutant) -> str:
    verdicts = {"killed": f"breaks {mutant.claim}", "undecided": f"leaves {mutant.claim} unproved"}
    return verdicts.get(mutant.status, "survives")


def mutation_summary(report: MutationReport) -> str:
    counts = Counter(mutant.status for mutant in report.mutants)
    text = (
        f"{len(report.mutants)} mutants: {counts['killed']} killed, {counts['survived']} survived"
    )
    text += f", {counts['undecided']} undecided." if counts["undecided"] else "."
    return (
        f"{text} Not tried in time: {', '.join(report.unfinished)}." if report.unfinished else text
    )


def mutation_text(report: MutationReport) -> str:
    lines = []
    for mutant in report.mutants:
        example = mutant.counterexample
        why = (
            f"{example.case}\n{example.reason}" if example else f"slack: {slack_text(mutant.slack)}"
        )
        title = f"{mutant.role}, {mutant.change}: {mutant_verdict(mutant)}"
        lines += [_wrapped(title), _wrapped(why, "  ", "    ")]
    return "\n".join([*lines, "", _wrapped(mutation_summary(report))])
