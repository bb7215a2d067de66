"""An edge on each line, drawn as `a -- b 3` or `a -> b 3`."""

import re
import unicodedata
from collections.abc import Iterator
from functools import partial
from itertools import islice

from exactgame.errors import InputError, quoted
from exactgame.formats.graphs.graph import Graph, graph_on_lines
from exactgame.formats.graphs.tables.decimals import looks_numeric, plain_numbers
from exactgame.formats.graphs.tables.header import note_title
from exactgame.formats.graphs.tables.rows import Row, is_comment

_LINK = r"<?-{1,9}>|<-{1,9}+|-{2,9}+|=>|[→←↔—]|(?<=\s)[-–](?=\s)"
_WORD = rf'(?:(?!{_LINK})[^\s,;|:="\[\]()])++'
_NAME = rf'"[^"]*+"|\([^()]*+\)|{_WORD}(?: {_WORD})*?'
_VALUE = r"[+-]?[.,]?[0-9][0-9.,/eE+-]*?"
_EDGE = re.compile(
    rf"(?P<u>{_NAME})[\s,;|]*+(?P<link>{_LINK})[\s,;|]*+(?P<v>{_NAME})"
    rf"(?:(?P<gap>[\s,;|:=]++)(?P<bare>{_VALUE})"
    rf'|\s*+[\[(](?:(?:weight|label) *= *)?"?(?P<enclosed>{_VALUE})"?[\])])?[\s,;]*+(?:#.*)?'
)
_LONGEST = 10_000
_SAMPLE = 50


def _lines(text: str) -> Iterator[tuple[int, str]]:
    lines = enumerate((line.strip() for line in text.split("\n")), 1)
    return ((at, line) for at, line in lines if line.strip(",;") and not is_comment(line))


def _edge(line: str) -> re.Match[str] | None:
    found = _EDGE.fullmatch(line) if len(line) < _LONGEST else None
    # In 'a b 3 x->y' the arrow belongs to a table's last cell.
    inside_cell = found and _is_phrase(found["u"]) and found.end("u") == found.start("link")
    return None if inside_cell else found


def fits(text: str) -> bool:
    sample = [line for _, line in islice(_lines(text[: 1 << 16]), _SAMPLE)]
    return 2 * sum(_edge(line) is not None for line in sample) > len(sample)


def _is_phrase(name: str) -> bool:
    """Whether it has several words, with nothing round them that makes them one name."""
    return " " in name and name[0] not in '"('


def _refuse_neighbour_lists(tails: list[str], heads: list[str], lines: list[int]) -> None:
    """In 'a -> b c', the words b and c may be two nodes."""
    known = set(tails)
    for head, line in zip(heads, lines, strict=True):
        if head not in known and _is_phrase(head) and known.issuperset(head.split()):
            raise InputError(f"line {line}: {quoted(head)} names several nodes; write one a line")


def _ends_in_number(name: str) -> bool:
    return _is_phrase(name) and looks_numeric(name.split()[-1])


def _refuse_stray_words(ends: list[str], others: list[str], lines: list[int]) -> None:
    """In '1. a -> b cost 3', neither '1.' nor 'cost' belongs to a name."""
    known = set(others)
    padded = [at for at, name in enumerate(ends) if _is_phrase(name) and name not in known]
    for at in padded if len(padded) > max(1, len(ends) / 2) else ():
        if not known.isdisjoint(ends[at].split()):
            raise InputError(
                f"line {lines[at]}: is all of {quoted(ends[at])} a name? If so, put quotation "
                "marks round it; if not, write only 'a -- b weight'"
            )


def parse(text: str, decimal: str | None = None) -> Graph:
    tails, heads, weights = [], [], []
    lines: list[int] = []
    title: list[Row] = []
    directions: dict[bool, int] = {}
    for number, line in _lines(text):
        if (found := _edge(line)) is None:
            if lines or re.search(_LINK, line) or looks_numeric(line.split()[-1]):
                raise InputError(
                    f"line {number}: expected 'a -- b weight' or 'a -> b weight', got "
                    f"{quoted(line)}; if the line is no edge, start it with #"
                )
            title.append(Row(number, [line]))
            continue
        u, link, v = found["u"], found["link"], found["v"]
        if found["gap"] == " " and any(map(_ends_in_number, (u, v))):
            raise InputError(
                f"line {number}: is {quoted(found['bare'])} a weight, or part of a name? "
                "Put quotation marks round the names"
            )
        backward, forward = link[0] in "<←", link[-1] in ">→"
        directions.setdefault(backward != forward, number)
        u, v = (v, u) if backward and not forward else (u, v)
        tails.append(unicodedata.normalize("NFC", u))
        heads.append(unicodedata.normalize("NFC", v))
        weights.append(found["bare"] or found["enclosed"])
        lines.append(number)
    if not any(weights):
        _refuse_neighbour_lists(tails, heads, lines)
    _refuse_stray_words(tails, heads, lines)
    _refuse_stray_words(heads, tails, lines)
    note_title(title)
    tails, heads = ([name.strip('"') for name in ends] for ends in (tails, heads))
    graph = graph_on_lines(tails, heads, lines)
    graph.columns = {"weight": weights} if any(weights) else {}
    graph.plain_numbers = partial(plain_numbers, delimiter=" ", decimal=decimal)
    graph.set_directions(directions)
    return graph
