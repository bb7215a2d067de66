"""Node names that would be markup, commands or line breaks if they were written out raw."""

NAMES = [
    "<script>alert(1)</script>",
    'a&b]]>"q"\'s',
    "\\input{x} $^_#%~",
    "\\",
    "line\nEnd\r\nENDATA",
    ")(assert false)|;",
    "\x00\x1b[31m\x7f\u202e\uffff",
    "\ud800",
    "Zürich Łódź αΩ",
    "Москва 北京",
    " two  spaces ",
    "$\\frac{1$--!`",
    "long" * 50_000,
]


def awkward_game(names=NAMES):
    """A path through the names that closes into a cycle, so that the last player deviates."""
    from exactgame import Game

    nodes = ["r", *names]
    edges = [(u, v, 1) for u, v in zip(nodes, [*nodes[1:], "r"], strict=True)]
    return Game(edges, root="r", tree=range(len(names)), comment="*/ --> \n\\end{document}")
