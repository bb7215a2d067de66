"""The parts of an HTML page that needs no other file, no script and no network."""

import json
from base64 import b64encode
from collections.abc import Iterable, Sequence
from html import escape

import exactgame
from exactgame.model.game import Game
from exactgame.model.numbers import counted
from exactgame.solvers.result import Result
from proofs_check.engine.outcomes import Counterexample, Outcome
from proofs_check.report import text

_MOST_NODES_DRAWN = 200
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


def page(title: str, body: Iterable[str]) -> str:
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_STYLE}</style></head><body>\n"
        f"<h1>{escape(title)}</h1>\n"
        f'<p class="quiet">Checked in exact arithmetic by exactgame {exactgame.__version__}.</p>\n'
        + "\n".join(body)
        + "\n</body></html>\n"
    )


def table(head: Sequence[str], rows: Iterable[Iterable[str]]) -> str:
    """The cells are HTML already."""
    top = "".join(f"<th>{name}</th>" for name in head)
    body = "\n".join("<tr>" + "".join(f"<td>{c}</td>" for c in row) + "</tr>" for row in rows)
    return f'<div class="scroll"><table><tr>{top}</tr>\n{body}</table></div>'


def bullets(items: Iterable[str]) -> str:
    return "<ul>" + "".join(f"<li>{item}</li>" for item in items) + "</ul>"


def badge(status: str, unexpected: bool = False) -> str:
    return f'<span class="status {status}">{status}{", unexpectedly" if unexpected else ""}</span>'


def figure(caption: str, subject: Game | Result, *, deviation: bool) -> str:
    from exactgame.drawing.graph import svg_text

    game = subject if isinstance(subject, Game) else subject.game
    if len(game.nodes) > _MOST_NODES_DRAWN:
        return f'<p class="quiet">The game has {len(game.nodes):,} nodes, too many to draw.</p>'
    picture = svg_text(subject, deviation=deviation)
    return f"<figure>{picture}<figcaption>{escape(caption)}</figcaption></figure>"


def counterexample(name: str, example: Counterexample) -> str:
    parts = [f"<pre>{escape(str(example))}</pre>"]
    if example.witness is not None:
        data = b64encode(json.dumps(example.certificate()).encode()).decode()
        parts += [
            figure("The counterexample.", example.witness, deviation=True),
            f'<p><a download="{escape(name)}.certificate.json" '
            f'href="data:application/json;base64,{data}">Save its certificate</a>, '
            "for <code>exactgame verify</code>.</p>",
        ]
    return "\n".join(parts)


def outcome_html(outcome: Outcome) -> str:
    scope = escape(f"{counted(outcome.cases, 'case')}: {outcome.scope}{text.remark(outcome)}")
    title = f"{badge(outcome.status)} {scope}"
    if not outcome.table:
        return f"<p>{title}</p>"
    head, *rows = text.case_table(outcome)
    rows += ([note] for note in text.rows_left_out(outcome))
    cases = table([name.title() for name in head], (map(escape, row) for row in rows))
    return f"<details><summary>{title}</summary>{cases}</details>"
