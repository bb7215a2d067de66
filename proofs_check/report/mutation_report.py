"""The mutants of a run of `mutate`, and what became of them."""

from collections import Counter
from dataclasses import dataclass
from html import escape
from typing import Literal

from exactgame.model.game import Json
from proofs_check.engine.outcomes import Counterexample, Range
from proofs_check.report import html
from proofs_check.report.text import wrapped


@dataclass(frozen=True)
class Mutant:
    """One change to all weights or counts of a role.

    `claim` is the first that it refutes ("killed") or leaves unproved ("undecided"). `slack` holds
    the changes of that role which all the claims survive.
    """

    role: str
    change: str
    status: Literal["killed", "survived", "undecided"]
    claim: str | None
    counterexample: Counterexample | None
    slack: Range

    def to_json(self) -> Json:
        return vars(self) | {
            "counterexample": self.counterexample and self.counterexample.to_json(),
            "slack": self.slack.to_json(),
        }


@dataclass(frozen=True)
class MutationReport:
    """`unfinished` names the roles that the time limit left untried."""

    mutants: tuple[Mutant, ...]
    unfinished: tuple[str, ...] = ()

    def __str__(self) -> str:
        lines = []
        for mutant in self.mutants:
            why = f"slack: {_slack_text(mutant.slack)}"
            if example := mutant.counterexample:
                why = f"{example.case}\n{example.reason}"
            lines += [wrapped(_title(mutant)), wrapped(why, "  ", "    ")]
        return "\n".join([*lines, "", wrapped(_summary(self))])

    def to_json(self) -> Json:
        mutants = [mutant.to_json() for mutant in self.mutants]
        return {"mutants": mutants, "unfinished": list(self.unfinished)}

    def to_html(self) -> str:
        """One self-contained page, with a drawing of each counterexample."""
        numbered = list(enumerate(self.mutants, 1))
        rows = (_html_row(number, mutant) for number, mutant in numbered)
        table = html.table(("Role", "Change", "Outcome", "Slack"), rows)
        body = [f"<p>{escape(_summary(self))}</p>", table]
        for number, mutant in numbered:
            if mutant.counterexample is not None:
                title = escape(_title(mutant))
                shown = html.counterexample(f"mutant-{number}", mutant.counterexample)
                body.append(f'<section id="mutant-{number}"><h3>{title}</h3>{shown}</section>')
        return html.page("Mutations", body)


def _slack_text(slack: Range) -> str:
    return slack.text if slack.exact else f"at least {slack.text}"


def _verdict(mutant: Mutant) -> str:
    verdicts = {"killed": f"breaks {mutant.claim}", "undecided": f"leaves {mutant.claim} unproved"}
    return verdicts.get(mutant.status, "survives")


def _title(mutant: Mutant) -> str:
    return f"{mutant.role}, {mutant.change}: {_verdict(mutant)}"


def _summary(report: MutationReport) -> str:
    counts = Counter(mutant.status for mutant in report.mutants)
    tally = f"{counts['killed']} killed, {counts['survived']} survived"
    undecided = f", {counts['undecided']} undecided" if counts["undecided"] else ""
    untried = f" Not tried in time: {', '.join(report.unfinished)}." if report.unfinished else ""
    return f"{len(report.mutants)} mutants: {tally}{undecided}.{untried}"


def _html_row(number: int, mutant: Mutant) -> list[str]:
    verdict = escape(_verdict(mutant))
    names = (f'<span class="tight">{escape(each)}</span>' for each in (mutant.role, mutant.change))
    link = f'<a href="#mutant-{number}">{verdict}</a>' if mutant.counterexample else verdict
    return [*names, link, escape(_slack_text(mutant.slack))]
