"""A check on the page: its verdict, and the table of its cases."""

from html import escape

from exactgame.model.numbers import counted
from proofs_check.engine.outcomes import Outcome, Row
from proofs_check.report import text
from proofs_check.report.page import html

# A `Stability` check names the closest other path at the example's values, whatever it finds.
_PATH_IS = {
    "stable": "rejected alternative",
    "deviates": "deviation",
    "FAILS, expected stable": "closest path",
    "FAILS, expected deviates": "closest path",
    "UNDECIDED": "closest path",
}
_PATH_NOTE = (
    "Each path is the closest other one at the example's values; the verdict covers all paths. "
    "A margin is what the player would pay on it, less what she pays."
)


def outcome_html(name: str, outcome: Outcome) -> str:
    scope = escape(f"{counted(outcome.cases, 'case')}: {outcome.scope}{text.remark(outcome)}")
    title = f"{name} {html.badge(outcome.status)} {scope}"
    if not outcome.table:
        return f"<p>{title}</p>"
    head, *rows = text.case_table(outcome)
    notes = text.rows_left_out(outcome)
    if any(map(_names_a_path, outcome.table)):
        head, rows = ("case", "finding", "path", "margin"), list(map(_with_path, outcome.table))
        notes.append(_PATH_NOTE)
    elif "coq" in outcome.checked_by:
        head = ("theorem", *head[1:])
    table = html.table([each.title() for each in head], (map(escape, r) for r in rows), "cases")
    shown = "coq" in outcome.checked_by
    return html.folded(title, table + "".join(map(html.note, notes)), shown=shown)


def _names_a_path(row: Row) -> bool:
    """An author's own findings have no margin, and those of relations have no path."""
    verdict, _, path = row.finding.partition(": ")
    return bool(row.margin) and verdict in _PATH_IS and " -> " in path


def _with_path(row: Row) -> tuple[str, str, str, str]:
    if not _names_a_path(row):
        return row.case, row.finding, "", row.margin
    verdict, _, path = row.finding.partition(": ")
    return row.case, verdict, f"{_PATH_IS[verdict]}: {path}", row.margin
