"""Counting a file's edges in its text, since parsing too many would fill the memory first."""

import re
from itertools import islice

from exactgame.errors import InputError
from exactgame.model import validation

_SHORTEST_EDGE = len("a b\n")
_FLAT = r'(?:[^\[\]{}"]++|"(?:[^"\\]++|\\.)*+")*+'
# How a format begins, and what it writes once for each edge. The first that fits applies.
_MARKS = {
    r"\A\s*+<(?:\?xml|!|(?:\w++:)?graphml)": r"<(?:\w++:)?edge\s",
    r'\A\s*+\{\s*+"': r'"source"\s*+:',
    r"(?im)^\s*+(?:strict\s++)?(?:di)?graph\b[^\n\[]*+(?<=\{)": r"-[->]",
    r"(?i)\bgraph\s*+\[": r"(?i)edge\s*+\[",
    r"(?im)^\s*+(?:section\s++graph|p\s++(?:sp|edge|col)\s)": r"\n[^\S\n]*+[aAeE]\s",
    r"\A\s*+\[\s*+[\[(]": r"(?:\A|[\])]\s*+,)\s*+[\[(]",
}
_NO_ROW = r"\n(?=[^\S\n]*+(?:[#%~]|//|[,;\t ]*+(?:\n|\Z)))"
_HEADER = r"(?:[^\n0-9]*+\n){,50}+(?=.*[0-9])"


def refuse_too_many_edges(text: str) -> None:
    """Only a text that is long enough to pass the limit is looked at."""
    limit = validation.MAX_EDGES
    if len(text) > _SHORTEST_EDGE * limit and _has_more_than(limit, text):
        raise InputError(f"its edges are past the limit of {limit:,}")


def _has_more_than(limit: int, text: str) -> bool:
    if edges := re.search(r'"edges"\s*+:\s*+\[(?=\s*+\[)', text):
        many = re.compile(rf"(?:\s*+\[{_FLAT}\]\s*+,){{{limit}}}+")
        return text.count("[") > limit and many.match(text, edges.end()) is not None
    start = text[: 1 << 16]
    for signature, mark in _MARKS.items():
        if re.search(signature, start):
            return next(islice(re.finditer(mark, text), limit, None), None) is not None
    if (lines := text.count("\n") + 1) <= limit:
        return False
    header = re.match(_HEADER, start)
    titles = len(re.findall(r"(?m)^[^\S\n]*+\w", header[0])) if header else 0
    skipped = sum(1 for _ in re.finditer(_NO_ROW, text)) + bool(re.match(_NO_ROW, "\n" + start))
    return lines - skipped - titles > limit
