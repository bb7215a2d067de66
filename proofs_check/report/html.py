"""Results as one HTML page that needs no other file, no script and no network."""

from __future__ import annotations

import json
from base64 import b64encode
from collections.abc import Iterable, Sequence
from html import escape
from typing import TYPE_CHECKING

import exactgame
from exactgame.drawing.graph import svg_text
from exactgame.model.game import Game
from exactgame.solvers.result import Result
from proofs_check.engine.outcomes import ClaimResult, Counterexample, Outcome, Report
from proofs_check.report import text

if TYPE_CHECKING:
    from proofs_check.engine.mutation import Mutant, MutationReport

_MOST_NODES_DRAWN = 200
_MEANINGS = {
    "proved": "holds for every value of the parameters",
    "exhausted": "holds for every case in the finite range stated",
    "sampled": "holds on generated cases",
    "refuted": "has an exact counterexample",
    "undecided": "was neither shown nor refuted",
}
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1b1b1b; background: #fff;
  max-width: 68rem; margin: 2rem auto; padding: 0 1rem; }
h1 { line-height: 1.2; } h2 { margin-top: 2.5rem; border-bottom: 2px solid #1b1b1b; }
section { margin: 1.5rem 0; padding-top: .2rem; border-top: 1px solid #ccc; }
h2 + section { border: 0; } h3 { margin: .6rem 0 .3rem; } h4 { margin: .9rem 0 .2rem; }
p, ul { margin: .4rem 0; } a { color: #0b4f9c; } td a, .tight { white-space: nowrap; }
table { border-collapse: collapse; font-size: .9rem; }
th, td { text-align: left; vertical-align: top; padding: .2rem .9rem .2rem 0;
  border-bottom: 1px solid #e2e2e2; }
.scroll { overflow-x: auto; } details table { font: .8rem/1.4 ui-monospace, monospace; }
summary { cursor: pointer; } pre { white-space: pre-wrap; overflow-wrap: anywhere;
  font-size: .82rem; background: #f5f5f5; padding: .6rem; }
figure { margin: .8rem 0; } figcaption, .quiet { color: #555; font-size: .9rem; }
svg { max-width: 100%; height: auto; }
.status { font-size: .8rem; font-weight: 600; padding: .1rem .45rem; border-radius: .3rem;
  border: 1px solid #777; white-space: nowrap; vertical-align: middle; }
.proved { background: #1d5c2e; color: #fff; } .exhausted { background: #d9eedd; }
.refuted { background: #fbdcd9; border: 2px solid #8c1d13; } .undecided { background: #fff2c4; }
"""


def _page(title: str, body: Iterable[str]) -> str:
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_STYLE}</style></head><body>\n"
        f"<h1>{escape(title)}</h1>\n"
        f'<p class="quiet">Checked in exact arithmetic by exactgame {exactgame.__version__}.</p>\n'
        + "\n".join(body)
        + "\n</body></html>\n"
    )


def _table(head: Sequence[str], rows: Iterable[Iterable[str]]) -> str:
    """The cells are HTML already."""
    top = "".join(f"<th>{name}</th>" for name in head)
    body = "\n".join("<tr>" + "".join(f"<td>{c}</td>" for c in row) + "</tr>" for row in rows)
    return f'<div class="scroll"><table><tr>{top}</tr>\n{body}</table></div>'


def _list(items: Iterable[str]) -> str:
    return "<ul>" + "".join(f"<li>{item}</li>" for item in items) + "</ul>"


def _badge(status: str, unexpected: bool = False) -> str:
    return f'<span class="status {status}">{status}{", unexpectedly" if unexpected else ""}</span>'


def _figure(caption: str, subject: Game | Result, *, deviation: bool) -> str:
    game = subject if isinstance(subject, Game) else subject.game
    if len(game.nodes) > _MOST_NODES_DRAWN:
        return f'<p class="quiet">The game has {len(game.nodes):,} nodes, too many to draw.</p>'
    picture = svg_text(subject, deviation=deviation)
    return f"<figure>{picture}<figcaption>{escape(caption)}</figcaption></figure>"


def _counterexample(name: str, example: Counterexample) -> str:
    parts = [f"<pre>{escape(str(example))}</pre>"]
    if example.witness is not None:
        data = b64encode(json.dumps(example.certificate()).encode()).decode()
        parts += [
            _figure("The counterexample.", example.witness, deviation=True),
            f'<p><a download="{escape(name)}.certificate.json" '
            f'href="data:application/json;base64,{data}">Save its certificate</a>, '
            "for <code>exactgame verify</code>.</p>",
        ]
    return "\n".join(parts)


def _outcome(outcome: Outcome) -> str:
    note = f" ({outcome.note})" if outcome.note else ""
    words = escape(f"{text.cases_text(outcome.cases)}: {outcome.scope}{note}")
    title = f"{_badge(outcome.status)} {words}"
    if not outcome.table:
        return f"<p>{title}</p>"
    width = 3 if any(row.margin for row in outcome.table) else 2
    rows = [list(map(escape, row[:width])) for row in outcome.table]
    if (hidden := outcome.cases - len(rows)) > 0:
        rows.append([f"and {hidden:,} more"])
    table = _table(("Case", "Finding", "Margin")[:width], rows)
    return f"<details><summary>{title}</summary>{table}</details>"


def _claim(result: ClaimResult, drawn: set[str]) -> str:
    parts = [
        f'<section id="{escape(result.id)}">',
        f"<h3>{escape(result.id)} {_badge(result.status, result.as_expected is False)}</h3>",
        f"<p>{escape(result.statement)}</p>",
    ]
    if result.correction is not None and result.status == "refuted":
        parts.append(f"<p><b>Correction.</b> {escape(result.correction)}</p>")
    parts += (f"<p><b>Range.</b> {escape(str(each))}</p>" for each in result.ranges)
    if result.counterexample is not None:
        parts.append(_counterexample(result.id, result.counterexample))
    parts += _pictures(result, drawn)
    parts += ["<h4>Checks</h4>", *map(_outcome, result.checks)]
    if result.assumptions:
        parts += ["<h4>Assumptions</h4>", _list(map(escape, result.assumptions))]
    if result.cross_checks:
        parts += ["<h4>Cross-checks</h4>", *map(_outcome, result.cross_checks)]
    return "\n".join([*parts, "</section>"])


def _pictures(result: ClaimResult, drawn: set[str]) -> list[str]:
    """Each gadget once on the page: a claim's largest in full view, and the rest folded away."""
    pictures = [pair for each in result.checks + result.cross_checks for pair in each.pictures]
    figures = []
    for caption, game in sorted(pictures, key=lambda pair: -len(pair[1].nodes)):
        if (key := repr(game.to_json())) not in drawn:
            drawn.add(key)
            figures.append(_figure(caption, game, deviation=False))
    if len(figures) < 2:
        return figures
    more = f"<summary>{len(figures) - 1} more of its gadgets</summary>{''.join(figures[1:])}"
    return [figures[0], f"<details>{more}</details>"]


def report_page(report: Report) -> str:
    results = report.claims + report.errata
    rows = (
        (
            f'<a href="#{escape(result.id)}">{escape(result.id)}</a>',
            _badge(result.status, result.as_expected is False),
            f"{result.cases:,}",
            escape(result.scope),
        )
        for result in report.claims
    )
    used = {result.status for result in results}
    body = [
        f"<p>{escape(text.summary(report))}</p>",
        _table(("Claim", "Status", "Cases", "Scope"), rows),
        _list(f"{_badge(name)} {words}." for name, words in _MEANINGS.items() if name in used),
    ]
    if ranges := [escape(f"{r.id}: {each}") for r in results for each in r.ranges]:
        body += ["<h2>Derived ranges</h2>", _list(ranges)]
    drawn: set[str] = set()
    for title, wanted in (("Errata", True), ("Statements", False)):
        if group := [result for result in results if (result.correction is not None) == wanted]:
            body += [f"<h2>{title}</h2>", *(_claim(result, drawn) for result in group)]
    return _page(report.title, body)


def _mutant(number: int, mutant: Mutant) -> list[str]:
    verdict = escape(text.mutant_verdict(mutant))
    names = (f'<span class="tight">{escape(each)}</span>' for each in (mutant.role, mutant.change))
    link = f'<a href="#mutant-{number}">{verdict}</a>' if mutant.counterexample else verdict
    return [*names, link, escape(text.slack_text(mutant.slack))]


def mutation_page(report: MutationReport) -> str:
    numbered = list(enumerate(report.mutants, 1))
    body = [
        f"<p>{escape(text.mutation_summary(report))}</p>",
        _table(("Role", "Change", "Outcome", "Slack"), (_mutant(*pair) for pair in numbered)),
    ]
    for number, mutant in numbered:
        if mutant.counterexample is not None:
            title = escape(f"{mutant.role}, {mutant.change}: {text.mutant_verdict(mutant)}")
            shown = _counterexample(f"mutant-{number}", mutant.counterexample)
            body.append(f'<section id="mutant-{number}"><h3>{title}</h3>{shown}</section>')
    return _page("Mutations", body)
