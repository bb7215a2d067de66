"""Telling a file's format from how it begins."""

import re

from exactgame.errors import InputError

_FLAGS = re.IGNORECASE | re.MULTILINE
_LINE = r"^[^\S\n]*+"
_GAP = r"[^\S\n]++"
_SIGNATURES = {
    "table": r"\Asource[,;\t]target\b",
    "graphml": r"\A\s*+<(?:[?!]|[\w:]++(?:\s++xmlns|>\s*+<)|(?:\w++:)?graphml)",
    "steiner": rf"{_LINE}(?:33D32945|section{_GAP}(?:comments?|graph|terminals)[^\S\n]*+$)",
    "sndlib": rf"{_LINE}(?:\?SNDlib|NODES[^\S\n]*+\([^\S\n]*+$)",
    "gml": rf'{_LINE}(?:\w++{_GAP}(?:"[^"\n]*+"|[\d.]++)[^\S\n]*+)*?graph\s*+\[',
    "tsplib": rf"{_LINE}(?:DIMENSION[^\S\n]*+:[^\S\n]*+\d|EDGE_WEIGHT_TYPE|NODE_COORD_SECTION)",
    "dimacs": rf"{_LINE}p{_GAP}(?:[a-z]++{_GAP}\d++{_GAP}\d++[^\S\n]*+$|sp[ \d]*+\Z)",
}
_GRAPH6 = r"\s*+(>>graph6<<|[?-~]++(?=(?:[^\S\n]*+\n[?-~]*+)*+\s*+\Z))"
_NOT_READ = {
    "Matrix Market": r"\A%%MatrixMarket",
    "Pajek": r"^\*vertices\s+\d",
    "Graphviz": r"^(?:strict )?(?:di)?graph\b[^\n,;]*\{",
}


def detect_format(text: str) -> str:
    """The format of any text but JSON. What shows no other signature is a table."""
    start, name = text[: 1 << 16], "table"
    for candidate, pattern in (_SIGNATURES | _NOT_READ).items():
        if signature := re.search(pattern, start, _FLAGS):
            # Only a signature on an earlier line can overrule this one.
            name, start = candidate, start[: signature.start()]
            if not start.strip():
                break
    if name in _NOT_READ:
        raise InputError(f"{name} files are not read; save the graph as GraphML, GML or CSV")
    if name == "table" and (token := re.match(_GRAPH6, start)) and _has_graph6_length(token[1]):
        return "graph6"
    return name


def _has_graph6_length(token: str) -> bool:
    """Any token is made of graph6's characters, but few are as long as their first one says."""
    size = ord(token[0]) - 63
    return token[0] in ">~" or len(token) == 1 + (size * (size - 1) // 2 + 5) // 6
