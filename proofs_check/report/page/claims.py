"""The page of a run of `prove`: what each claim says and rests on, and then its evidence."""

from collections.abc import Iterator, Sequence
from html import escape

from exactgame.model.numbers import counted
from proofs_check.engine.outcomes import Outcome
from proofs_check.report.claim_result import ClaimResult, is_erratum, taken_on_trust
from proofs_check.report.page import html
from proofs_check.report.page.case_tables import outcome_html
from proofs_check.report.page.counterexamples import MOST_EDGES_DRAWN, counterexample_html
from proofs_check.report.page.gadgets import Subject, gadget_html, subjects
from proofs_check.report.page.statements import statement_html

_MOST_GADGETS_OF_A_CLAIM = 4
_MOST_EDGES_OF_A_GADGET = 120
_MOST_EDGES_OF_ALL_GADGETS = 600
_MOST_LINES_UNFOLDED = 70

_STATUSES = {
    "proved": "holds for every value of the parameters",
    "exhausted": "holds for every case in the finite range stated",
    "sampled": "holds on generated cases",
    "refuted": "has an exact counterexample",
    "undecided": "was neither shown nor refuted",
}
_CHECKERS = {
    "engine": "ran the checks, in exact arithmetic",
    "z3": "decided a sign, or proposed a counterexample that was then confirmed exactly",
    "verifier": "replayed the formal statements in the claim's section. Unless Coq is named too, "
    "they cover all its checks, other than cases declared complete",
    "coq": "accepted the theorems that the claim's section names",
}


def claims_page(
    title: str, summary: str, claims: Sequence[ClaimResult], errata: Sequence[ClaimResult]
) -> str:
    results = [*claims, *errata]
    body = [html.paragraphs(summary), _overview(claims), _key(results)]
    if errata:
        body += ["<h2>False sentences inside the proofs</h2>", _overview(errata)]
    if ranges := [f"{_link(r)}: {escape(str(each))}" for r in results for each in r.ranges]:
        body += ["<h2>Derived ranges</h2>", html.bullets(ranges)]
    sections = _Sections(results)
    for heading, wanted in (("Errata", True), ("Statements", False)):
        if group := [result for result in results if (result.correction is not None) == wanted]:
            body += [f"<h2>{heading}</h2>", *map(sections.html, group)]
    return html.page(title, body)


def _link(result: ClaimResult) -> str:
    return f'<a href="#{escape(result.id)}">{escape(result.id)}</a>'


def _badge(result: ClaimResult) -> str:
    return html.badge(result.status, result.as_expected is False)


def _overview(results: Sequence[ClaimResult]) -> str:
    head = ("Claim", "What it says", "Status", "Checked by", "Taken on trust")
    return html.table(head, map(_overview_row, results), "overview") if results else ""


def _overview_row(result: ClaimResult) -> list[str]:
    says = html.paragraphs(result.statement) + _correction(result)
    says += html.note(f"{counted(result.cases, 'case')}: {result.scope}")
    trusted = taken_on_trust(result)
    steps = trusted and html.folded(f'<span class="trusted">{trusted}</span>', _unchecked(result))
    return [_link(result), says, _badge(result), "<br>".join(result.checked_by), steps]


def _correction(result: ClaimResult) -> str:
    correction = escape(str(result.correction))
    return f"<p><b>Correction.</b> {correction}</p>" if is_erratum(result) else ""


def _unchecked(result: ClaimResult) -> str:
    steps = [f"<b>In prose:</b> {escape(step)}" for step in result.assumptions]
    lists = [f"<b>Declared complete:</b> {escape(scope)}" for scope in result.declared_complete]
    return html.bullets(steps + lists) if steps or lists else ""


def _key(results: Sequence[ClaimResult]) -> str:
    statuses = {result.status for result in results}
    checkers = {name for result in results for name in result.checked_by}
    items = [f"{html.badge(each)} {_STATUSES[each]}." for each in _STATUSES if each in statuses]
    items += [f"<b>{each}</b> {_CHECKERS[each]}." for each in _CHECKERS if each in checkers]
    return html.bullets(items) + html.paragraphs(
        "A status is that of a claim's checks. What it says is the author's prose, and nothing "
        "checks that the two agree: compare the prose with the checks and the formal statements."
    )


def _outcomes(result: ClaimResult) -> Iterator[tuple[str, Outcome]]:
    """Each with the name by which its formal statements refer to it."""
    for role, outcomes in (("Check", result.checks), ("Cross-check", result.cross_checks)):
        yield from ((f"{role} {number}", each) for number, each in enumerate(outcomes, 1))


def _gadgets(result: ClaimResult) -> list[Subject]:
    """Its checks' gadgets before its cross-checks', and of those the most telling first."""

    def ranked(outcomes: Sequence[Outcome]) -> list[Subject]:
        found = [subject for outcome in outcomes for subject in subjects(outcome)]
        return sorted(
            found,
            key=lambda s: (not s.refutes, not s.shows_deviation, not s.statement, not s.caption),
        )

    distinct: dict[str, Subject] = {}
    for subject in ranked(result.checks) + ranked(result.cross_checks):
        distinct.setdefault(subject.key, subject)
    return list(distinct.values())


class _Sections:
    """The claims of one page, which share its allowance of drawings."""

    def __init__(self, results: Sequence[ClaimResult]) -> None:
        self._for_counterexamples = html.Allowance(MOST_EDGES_DRAWN)
        self._gadgets = {result.id: _gadgets(result) for result in results}
        self._figures: dict[str, str] = {}
        self._statements: dict[int, str] = {}
        allowance = html.Allowance(_MOST_EDGES_OF_ALL_GADGETS)
        # Every claim gets its first drawing before any gets a second.
        for turn in range(_MOST_GADGETS_OF_A_CLAIM):
            for subject in (each[turn] for each in self._gadgets.values() if turn < len(each)):
                small, new = (
                    subject.edges <= _MOST_EDGES_OF_A_GADGET,
                    subject.key not in self._figures,
                )
                if small and new and allowance.take(subject.edges):
                    self._figures[subject.key] = gadget_html(subject)

    def html(self, result: ClaimResult) -> str:
        checkers = ", ".join(result.checked_by)
        parts = [
            f'<section id="{escape(result.id)}"><h3>{escape(result.id)} {_badge(result)}</h3>',
            '<div class="prose"><h4>The claim, in prose</h4>',
            f"{html.paragraphs(result.statement)}{_correction(result)}</div>",
            f"<p><b>Scope.</b> {escape(result.scope)}</p>",
            checkers and f"<p><b>Checked by</b> {checkers}.</p>",
            *(f"<p><b>Range.</b> {escape(str(each))}</p>" for each in result.ranges),
        ]
        if unchecked := _unchecked(result):
            parts.append(f'<div class="prose trusted"><h4>Taken on trust</h4>{unchecked}</div>')
        if example := result.counterexample:
            parts.append(counterexample_html(result.id, example, self._for_counterexamples))
        parts += [self._drawings(result), "<h4>Checks</h4>"]
        parts += (outcome_html(name, outcome) for name, outcome in _outcomes(result))
        parts.append(self._formal(result))
        return "\n".join([*filter(None, parts), "</section>"])

    def _drawings(self, result: ClaimResult) -> str:
        gadgets = self._gadgets[result.id]
        figures = [self._figures[each.key] for each in gadgets if each.key in self._figures]
        del figures[_MOST_GADGETS_OF_A_CLAIM:]
        parts = ["<h4>Gadgets</h4>", *figures[:1]] if gadgets else []
        if rest := figures[1:]:
            parts.append(html.folded(counted(len(rest), "more drawing"), "".join(rest)))
        if len(figures) < len(gadgets):
            parts.append(
                html.note(
                    f"{counted(len(gadgets) - len(figures), 'gadget')} left undrawn, to keep the "
                    "page quick. A formal statement lists all the edges of its gadget."
                )
            )
        return "".join(parts)

    def _formal(self, result: ClaimResult) -> str:
        if not any(outcome.proofs for _, outcome in _outcomes(result)):
            return ""
        parts = ["<h4>Formal statements, as the verifier accepted them</h4>"]
        room = _MOST_LINES_UNFOLDED
        for name, outcome in _outcomes(result):
            if outcome.proofs:
                body = self._statements_of(outcome)
                room -= body.count("\n") + len(outcome.proofs)
                title = f"{name}: {counted(len(outcome.proofs), 'statement')}"
                parts.append(html.folded(title, body, shown=room >= 0))
        if lacking := [name for name, outcome in _outcomes(result) if not outcome.proofs]:
            parts.append(html.note(f"The verifier replayed nothing of: {', '.join(lacking)}."))
        if any(outcome.range and outcome.proofs for _, outcome in _outcomes(result)):
            parts.append(html.note("Of a derived range, only what is printed here was replayed."))
        return f'<div class="formal">{"".join(parts)}</div>'

    def _statements_of(self, outcome: Outcome) -> str:
        """Claims share checks, and putting one in words walks through its proofs."""
        if id(outcome) not in self._statements:
            self._statements[id(outcome)] = "".join(statement_html(*p) for p in outcome.proofs)
        return self._statements[id(outcome)]
