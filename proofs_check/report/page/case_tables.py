"""A check on the page: its verdict, and the table of its cases."""

from html import escape

from exactgame.model.numbers import counted
from proofs_check.engine.outcomes import Outcome
from proofs_check.report import text
from proofs_check.report.page import html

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
    if text.names_paths(outcome):
        notes.append(_PATH_NOTE)
    elif "coq" in outcome.checked_by:
        head = ("theorem", *head[1:])
    table = html.table([each.title() for each in head], (map(escape, r) for r in rows), "cases")
    shown = "coq" in outcome.checked_by
    return html.folded(title, table + "".join(map(html.note, notes)), shown=shown)
