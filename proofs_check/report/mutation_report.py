"""The mutants of a run of `mutate`, and what became of them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal, TypeAlias

from exactgame.model.game import Json
from proofs_check.engine.outcomes import Counterexample, Range
from proofs_check.report.page import html
from proofs_check.report.page.counterexamples import MOST_EDGES_DRAWN, counterexample_html
from proofs_check.report.text import wrapped

Status: TypeAlias = Literal["killed", "survived", "undecided"]


@dataclass(frozen=True)
class Mutant:
    """One change to all weights or counts of a role.

    `claim` is the first that it refutes ("killed") or leaves unproved ("undecided"). `slack` holds
    the changes of that role which all the claims survive.
    """

    role: str
    change: str
    status: Status
    claim: str | None
    counterexample: Counterexample | None
    slack: Range

    def to_json(self) -> Json:
        return vars(self) | {
            "counterexample": self.counterexample and self.counterexample.to_json(),
            "slack": self.slack.to_json(),
        }


@dataclass(frozen=True)
class StructuralMutant:
    """The edges of a role, or a gadget, dropped, added or rewired.

    `graph` names the whole graph that was changed, and then held against the paper's definition.
    It is None for a change to the gadgets of the `Stability` checks, which those checks judge.
    """

    role: str
    change: str
    graph: str | None
    status: Status
    claim: str | None
    counterexample: Counterexample | None

    def to_json(self) -> Json:
        example = self.counterexample
        return vars(self) | {"counterexample": example and example.to_json()}


AnyMutant: TypeAlias = Mutant | StructuralMutant


@dataclass(frozen=True)
class MutationReport:
    """`unfinished` names the roles and graphs that the time limit left untried."""

    mutants: tuple[Mutant, ...]
    unfinished: tuple[str, ...] = ()
    structural: tuple[StructuralMutant, ...] = ()

    def __str__(self) -> str:
        lines = []
        for mutant in self.mutants + self.structural:
            lines.append(wrapped(_title(mutant)))
            if example := mutant.counterexample:
                lines.append(wrapped(f"{example.case}\n{example.reason}", "  ", "    "))
            elif isinstance(mutant, Mutant):
                lines.append(wrapped(f"slack: {_slack_text(mutant.slack)}", "  ", "    "))
        return "\n".join([*lines, "", wrapped(_summary(self))])

    def to_json(self) -> Json:
        return {
            "mutants": [mutant.to_json() for mutant in self.mutants],
            "unfinished": list(self.unfinished),
            "structural": [mutant.to_json() for mutant in self.structural],
        }

    def to_html(self) -> str:
        """One self-contained page, with the loads and a drawing of each counterexample."""
        numbered = list(enumerate(self.mutants + self.structural, 1))
        rows = (_html_row(number, mutant) for number, mutant in numbered)
        table = html.table(("Role", "Change", "Outcome", "Slack"), rows)
        body = [*(f"<p>{escape(line)}</p>" for line in _summary(self).splitlines()), table]
        allowance = html.Allowance(4 * MOST_EDGES_DRAWN)
        for number, mutant in numbered:
            if mutant.counterexample is not None:
                title = escape(_title(mutant))
                shown = counterexample_html(f"mutant-{number}", mutant.counterexample, allowance)
                body.append(f'<section id="mutant-{number}"><h3>{title}</h3>{shown}</section>')
        return html.page("Mutations", body)


def _slack_text(slack: Range) -> str:
    return slack.text if slack.exact else f"at least {slack.text}"


def _verdict(mutant: AnyMutant) -> str:
    verdicts = {"killed": f"breaks {mutant.claim}", "undecided": f"leaves {mutant.claim} unproved"}
    return verdicts.get(mutant.status, "survives")


def _title(mutant: AnyMutant) -> str:
    return f"{mutant.role}, {mutant.change}: {_verdict(mutant)}"


def _tally(mutants: Sequence[AnyMutant]) -> str:
    counts = Counter(mutant.status for mutant in mutants)
    undecided = f", {counts['undecided']} undecided" if counts["undecided"] else ""
    return f"{counts['killed']} killed, {counts['survived']} survived{undecided}"


def _summary(report: MutationReport) -> str:
    groups = {
        "gadgets": [each for each in report.structural if each.graph is None],
        "whole graphs": [each for each in report.structural if each.graph is not None],
    }
    lines = [f"Structure of {name}: {_tally(group)}." for name, group in groups.items() if group]
    untried = f" Not tried in time: {', '.join(report.unfinished)}." if report.unfinished else ""
    numbers = f"{len(report.mutants)} mutants: {_tally(report.mutants)}.{untried}"
    return "\n".join([*lines, *(["Weights and counts:"] if lines else []), numbers])


def _html_row(number: int, mutant: AnyMutant) -> list[str]:
    verdict = escape(_verdict(mutant))
    names = (f'<span class="tight">{escape(each)}</span>' for each in (mutant.role, mutant.change))
    link = f'<a href="#mutant-{number}">{verdict}</a>' if mutant.counterexample else verdict
    return [*names, link, escape(_slack_text(mutant.slack)) if isinstance(mutant, Mutant) else ""]
