"""Telling a file's format: from how it begins, or else from the shape of its rows."""

import re

from exactgame.errors import InputError
from exactgame.formats.graphs.parsers import arrows
from exactgame.formats.graphs.parsers.table import has_dictionaries
from exactgame.formats.graphs.tables.literals import is_literal, literal_rows
from exactgame.formats.graphs.tables.rows import Rows, split_rows
from exactgame.formats.graphs.tables.shapes import format_of_rows, not_read

_FLAGS = re.IGNORECASE | re.MULTILINE
_LINE = r"^[^\S\n]*+"
_GAP = r"[^\S\n]++"
_END = r"[^\S\n]*+$"
_SIGNATURES = {
    "table": r"\Asource[,;\t]target\b",
    "graphml": r"\A\s*+<(?:[?!]|[\w:]++(?:\s++xmlns|>\s*+<)|(?:\w++:)?graphml)",
    "steiner": rf"{_LINE}(?:33D32945|section{_GAP}(?:comments?|graph|terminals){_END})",
    "sndlib": rf"{_LINE}(?:\?SNDlib|NODES[^\S\n]*+\({_END})",
    "gml": rf'{_LINE}(?:\w++{_GAP}(?:"[^"\n]*+"|[\d.]++)[^\S\n]*+)*?graph\s*+\[',
    "tsplib": rf"{_LINE}(?:DIMENSION[^\S\n]*+:[^\S\n]*+\d|EDGE_WEIGHT_TYPE|NODE_COORD_SECTION)",
    "dimacs": rf"{_LINE}p{_GAP}(?:[a-z]++{_GAP}\d++{_GAP}\d++{_END}|sp[ \d]*+\Z)",
    "matrix-market": rf"{_LINE}%++ ?MatrixMarket\s++(?:matrix|vector)",
    "dot": rf'{_LINE}(?:/\*.*\*/\s*+)?(?:strict\s++)?(?:di)?graph\b\s*+(?:"[^"]*+"|[^\s,;{{]*+)'
    r"\s*+(?://.*\s*+)?\{",
    "tntp": rf"{_LINE}<(?:NUMBER OF (?:ZONES|NODES|LINKS)|END OF METADATA)>",
    "sparse6": rf"\A\s*+(?:>>sparse6<<|:[?-~]++{_END})",
}
_GRAPH6 = r"\s*+(>>graph6<<|[?-~]++(?=(?:[^\S\n]*+\n[?-~]*+)*+\s*+\Z))"
_NOT_READ = {
    "Pajek": rf"{_LINE}\*(?:vertices\s+\d|(?:arcs|edges)(?:list)?{_END})",
    "UCINET DL": rf"\A\s*+dl(?:[\s,]++n[rc]?\s*+=|{_END})",
    "Netdraw VNA": r"^\*(?:node|tie) data",
    "LEDA": r"^LEDA\.GRAPH",
    "LEMON LGF": rf"^@(?:nodes|arcs|edges){_END}",
    "Tulip": r"\A\s*+\(tlp\b",
    "GUESS GDF": r"^(?:node|edge)def>",
    "Mermaid": rf"\A\s*+(?:graph|flowchart){_GAP}(?-i:TB|TD|BT|LR|RL)(?:;|{_END})",
    "PlantUML": r"^@startuml",
    "TikZ or LaTeX": rf"{_LINE}\\(?:documentclass|begin\{{|draw\b|node\b)",
    "Mathematica": r"\A\s*+(?:Graph\[|\{\s*+\{|\{\s*+\w++\s*+(?:<?->|\\\[))",
    "digraph6": rf"\A\s*+(?:>>digraph6<<|&[?-~]++{_END})",
    "Harwell-Boeing": rf"\A.*\n[ \d]++\n[RCPI][SUHZR][AE](?: ++\d++){{3,4}}{_END}\n *+\(",
    "Trivial Graph Format": rf"\A\s*+(?:\d++(?: [^\W\d].*)?\n)++#{_END}\n\d++ \d",
    "YAML": rf"\A\s*+(?:%YAML|(?:---\s++)?\w++:{_END}\n\s*+(?:- |\w++:))",
    "AMPL or GMPL data": rf"{_LINE}(?:param|set)\b[^\n,]*:=",
    "MPS": rf"^ROWS{_END}\n\s++[NLGE]\s",
    "LP": rf"^(?:minimi[sz]e|maximi[sz]e){_END}(?s:.*?)^(?:subject to|s\.?t\.?){_END}",
    "networkx's multiline adjacency list": r"\A(?:#.*+\n)*+(?:\S++ \d++\n)++\S++ \{(?:'.*)?\}$",
    "GraphBase": r"\A\* GraphBase graph",
    "Git LFS pointer": r"\Aversion https://git-lfs",
}


def detect_format(
    text: str, *, delimiter: str | None = None, columns: object = None, weight: str | None = None
) -> tuple[str, Rows | None]:
    """The format of any text but a JSON object, and its rows if they had to be split for that.

    The options are the user's: whoever chooses columns says that the file is a list of edges.
    """
    if name := _signed_format(text[: 1 << 16]):
        return name, None
    if columns is not None or (delimiter is None and has_dictionaries(text)):
        return "table", None
    if delimiter is None and is_literal(text):
        table = literal_rows(text)
        is_matrix = table and format_of_rows(table, weight, listing="tuples") == "matrix"
        return ("matrix", table) if is_matrix else ("tuples", None)
    if delimiter is None and arrows.fits(text):
        return "arrows", None
    table = split_rows(text, delimiter)
    return format_of_rows(table, weight), table


def _signed_format(start: str) -> str | None:
    name = None
    for candidate, pattern in (_SIGNATURES | _NOT_READ).items():
        if signature := re.search(pattern, start, _FLAGS):
            # Only a signature on an earlier line can overrule this one.
            name, start = candidate, start[: signature.start()]
            if not start.strip():
                break
    if name in _NOT_READ:
        raise InputError(not_read(f"{name} files"))
    if name is None and (token := re.match(_GRAPH6, start)) and _has_graph6_length(token[1]):
        return "graph6"
    return name


def _has_graph6_length(token: str) -> bool:
    """Any token is made of graph6's characters, but few are as long as their first one says."""
    size = ord(token[0]) - 63
    return token[0] in ">~" or len(token) == 1 + (size * (size - 1) // 2 + 5) // 6
