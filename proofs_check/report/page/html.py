"""The parts of an HTML page that needs no other file, no script and no network."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

import exactgame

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
td { overflow-wrap: anywhere; min-width: 4.5rem; } td ul { padding-left: 1rem; }
.scroll { overflow-x: auto; } .cases table { font: .8rem/1.4 ui-monospace, monospace; }
.overview td:nth-child(2) { min-width: 20rem; } .overview td:last-child { width: 13rem; }
.overview td:nth-child(4) { white-space: nowrap; } .overview p { margin: 0 0 .2rem; }
.paths { display: flex; flex-wrap: wrap; gap: 0 3rem; } .paths > div { max-width: 100%; }
.prose, .formal { margin: .6rem 0; padding: .2rem .8rem; border-left: 4px solid #999; }
.prose h4, .formal h4 { margin-top: .2rem; } .formal { border-left: 4px double #1d5c2e; }
.trusted { background: #fff2c4; } .prose.trusted { border-left-color: #b8860b; }
summary { cursor: pointer; } pre { white-space: pre-wrap; overflow-wrap: anywhere;
  font-size: .82rem; background: #f5f5f5; padding: .6rem; }
figure { margin: .8rem 0; } figcaption, .quiet { color: #555; font-size: .9rem; }
svg { max-width: 100%; height: auto; zoom: 1.15; }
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


def table(head: Sequence[str], rows: Iterable[Iterable[str]], kind: str = "") -> str:
    """The cells are HTML already."""
    top = "".join(f"<th>{name}</th>" for name in head)
    body = "\n".join("<tr>" + "".join(f"<td>{c}</td>" for c in row) + "</tr>" for row in rows)
    return f'<div class="scroll {kind}"><table><tr>{top}</tr>\n{body}</table></div>'


def bullets(items: Iterable[str]) -> str:
    return "<ul>" + "".join(f"<li>{item}</li>" for item in items) + "</ul>"


def badge(status: str, unexpected: bool = False) -> str:
    return f'<span class="status {status}">{status}{", unexpectedly" if unexpected else ""}</span>'


def paragraphs(lines: str) -> str:
    return "".join(f"<p>{escape(line)}</p>" for line in lines.split("\n") if line.strip())


def note(text: str) -> str:
    return f'<p class="quiet">{escape(text)}</p>'


def folded(title: str, body: str, *, shown: bool = False) -> str:
    """The title and the body are HTML already."""
    return f"<details{' open' * shown}><summary>{title}</summary>{body}</details>"


def figure(picture: str, caption: str) -> str:
    return f"<figure>{picture}<figcaption>{escape(caption)}</figcaption></figure>"


@dataclass
class Allowance:
    """How many more edges a page may draw. Laying them out is most of the work of a page."""

    edges: int

    def take(self, edges: int) -> bool:
        if fits := edges <= self.edges:
            self.edges -= edges
        return fits
