"""A table's column that says of each edge whether it is directed, as Gephi writes one."""

import re

from exactgame.errors import quoted
from exactgame.formats.decoding import note
from exactgame.formats.graphs.graph import Graph
from exactgame.formats.graphs.tables.header import simplified

# Gephi translates both the column's name and its words.
_TYPE = ("type", "edgetype", "typ", "tipo", "tip", "тип", "类型", "類型", "タイプ", "direction")
_FLAG = ("directed", "isdirected", "oriented")
# These say something of directions, but files differ in what.
_UNUSED = ("oneway", "twoway", "undirected", "bidirectional")
_DIRECTED = (
    r"directed|oriented|orientée?|dirigée?|(?:dirigid|direcionad|orientad|orientat|dirett)[ao]"
    r"|gerichtet|gericht|skierowan[ay]|orientovan[áý]|irányított|yönlü"
    r"|(?:ориентированн|направленн)\w+|有向的?"
)
_UNDIRECTED = rf"(?:un|on|non?|não|nie|ne|не)(?:{_DIRECTED})|mutual|[无無]向的?"
_YES, _NO = "true|t|yes|y|1|vrai|wahr|verdadero", "false|f|no|n|0|faux|falsch|falso"


def read_directions(graph: Graph) -> None:
    for name, column in list(graph.columns.items()):
        key = simplified(name)
        if key not in (*_TYPE, *_FLAG, *_UNUSED):
            continue
        says = {cell: _direction(simplified(cell or ""), key not in _TYPE) for cell in set(column)}
        kinds = set(says.values())
        if None not in kinds and key not in _UNUSED:
            del graph.columns[name]
            graph.directed = True in kinds
            if len(kinds) > 1:
                other = next(at for at, cell in enumerate(column) if says[cell] != says[column[0]])
                graph.mixed = graph.place(other)
        elif (key != "oneway" and key in (*_FLAG, *_UNUSED, "direction")) or True in kinds:
            note(f"its column {quoted(name)} is not used; --directed makes every edge one-way")


def _direction(word: str, is_flag: bool) -> bool | None:
    for direction, words, flags in ((True, _DIRECTED, _YES), (False, _UNDIRECTED, _NO)):
        if re.fullmatch(words, word) or (is_flag and re.fullmatch(flags, word)):
            return direction
    return None
