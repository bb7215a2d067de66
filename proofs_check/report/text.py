"""Paragraphs, tables and outcomes for a terminal."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from exactgame.model.numbers import counted
from exactgame.solvers.result import printable
from proofs_check.engine.outcomes import Outcome, PathRow, Row

_WIDTH = 100
_WIDEST_COLUMN = 72


def wrapped(text: str, indent: str = "", more: str | None = None) -> str:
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


def section(title: str, items: Iterable[str], indent: str = "  ") -> list[str]:
    """One paragraph that lists the items, or none if there is no item."""
    lines = [wrapped(item, indent, "    ") for item in items]
    return ["\n".join([title, *lines])] if lines else []


def table(rows: Iterable[Sequence[str]], indent: str = "", wrap: bool = False) -> Iterator[str]:
    cells = [[cell and printable(cell) for cell in row] for row in rows]
    widths = [min(_WIDEST_COLUMN, max(map(len, column))) for column in zip(*cells, strict=True)]
    for row in cells:
        start = indent + "".join(f"{c.ljust(w)}  " for c, w in zip(row[:-1], widths, strict=False))
        lines = textwrap.wrap(row[-1], max(40, _WIDTH - len(start))) if wrap else [row[-1]]
        yield (start + f"\n{' ' * len(start)}".join(lines)).rstrip()


def remark(outcome: Outcome) -> str:
    """Why it is undecided, or how far its `proved` can be checked."""
    if "coq" in outcome.checked_by:
        return " (by Coq)"
    if outcome.note or outcome.status != "proved":
        return outcome.note and f" ({outcome.note})"
    if outcome.declared_complete:
        return " (if these are all the cases, as the author declares)"
    if outcome.proofs:
        return " (replayed by the verifier)"
    return f" (by {'z3' if outcome.by_z3 else 'the engine'}, without a certificate)"


def heading(outcome: Outcome) -> str:
    return f"{outcome.status}{remark(outcome)}, {counted(outcome.cases, 'case')}: {outcome.scope}"


def case_table(outcome: Outcome) -> list[Sequence[str]]:
    """The head and the rows, with a column of margins if there are any."""
    if names_paths(outcome):
        return [("case", "finding", "path", "margin"), *map(_with_path, outcome.table)]
    width = 3 if any(row.margin for row in outcome.table) else 2
    return [row[:width] for row in (Row._fields, *outcome.table)]


def names_paths(outcome: Outcome) -> bool:
    return any(isinstance(row, PathRow) for row in outcome.table)


def _with_path(row: Row) -> tuple[str, str, str, str]:
    if isinstance(row, PathRow):
        return row.case, row.verdict, f"{row.path_is}: {row.path}", row.margin
    return row.case, row.finding, "", row.margin


def rows_left_out(outcome: Outcome) -> list[str]:
    hidden = outcome.cases - len(outcome.table)
    return [f"and {hidden:,} more"] if hidden > 0 else []


def outcome_text(outcome: Outcome) -> str:
    lines = [wrapped(f"Check {heading(outcome)}", "", "  ")]
    if outcome.table:
        lines += table(case_table(outcome), "  ")
        lines += (f"  {note}" for note in rows_left_out(outcome))
    return "\n".join(lines)
