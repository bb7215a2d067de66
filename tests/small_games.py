"""Game files for property tests, built without the project's code: any state, many ties."""

from fractions import Fraction

from brute_force import Definitions
from hypothesis import strategies as st

TIES = st.sampled_from(["0", "1", "1", "1", "2", "2", "3", "1/2", "3/2", "2/3", "5"])
NEAR_TIES = st.builds(
    lambda weight, nudge: str(Fraction(weight) + Fraction(nudge, 10**400)), TIES, st.integers(0, 2)
)
SMALL_COUNTS = st.sampled_from([1, 1, 1, 2, 3])
HUGE_COUNTS = st.sampled_from([1, 2, 10**20, 10**370, 10**370 + 1])
KINDS = ("broadcast", "multicast", "general")


@st.composite
def game_files(
    draw, kinds=KINDS, directed=None, weights=TIES, counts=SMALL_COUNTS, nodes=5, subsidised=False
):
    kind = draw(st.sampled_from(kinds))
    size = draw(st.integers(2, nodes))
    node = st.integers(0, size - 1).map(str)
    ends = [(str(child), str(draw(st.integers(0, child - 1)))) for child in range(1, size)]
    ends += draw(st.lists(st.tuples(node, node), min_size=1, max_size=nodes))
    document = {
        "edges": [[u, v, draw(weights)] for u, v in draw(st.permutations(ends))],
        "directed": draw(st.booleans()) if directed is None else directed,
    }
    if kind == "broadcast":
        multiplicity = draw(st.dictionaries(node, counts.map(str), max_size=3))
        document |= {"root": "0", "multiplicity": multiplicity}
        state = draw(st.sampled_from(Definitions(document).states()))
        document["tree"] = sorted(set().union(*state))
    else:
        target = st.just("0") if kind == "multicast" else node
        entries = draw(st.lists(st.tuples(node, target, counts.map(str)), min_size=1, max_size=3))
        strategies = Definitions(document | {"players": entries}).strategies
        routed = [(e, paths) for e, paths in zip(entries, strategies, strict=True) if paths]
        document["players"] = [list(entry) for entry, _ in routed]
        document["paths"] = [list(draw(st.sampled_from(paths))) for _, paths in routed]
    if subsidised:
        shares = st.sampled_from([0, 0, 1, Fraction(1, 2), Fraction(1, 3)])
        document["subsidies"] = {
            str(edge): str(Fraction(weight) * draw(shares))
            for edge, (*_, weight) in enumerate(document["edges"])
        }
    return document
