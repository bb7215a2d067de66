"""Game files for property tests, built without the project's code: any state, many ties."""

from fractions import Fraction

from brute_force import Definitions
from hypothesis import assume, strategies as st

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


@st.composite
def unstable_minimum_trees(draw):
    """A path from the root, and chords as heavy or heavier. In `game_files` few MSTs need money."""
    size = draw(st.integers(3, 6))
    nudges = st.sampled_from([0, 0, Fraction(1, 10**400), 1])
    weights = [draw(st.sampled_from([6, 6, 5, 0])) + draw(nudges) for _ in range(size)]
    edges = [[str(at + 1), str(at), str(weight)] for at, weight in enumerate(weights)]
    ends = st.lists(st.integers(0, size), min_size=2, max_size=2, unique=True).map(sorted)
    for low, high in [(0, size), *draw(st.lists(ends, max_size=2))]:
        edges.append([str(high), str(low), str(max(weights[low:high]) + draw(nudges))])
    counts = st.dictionaries(st.sampled_from("123"), SMALL_COUNTS | HUGE_COUNTS, max_size=1)
    document = {"edges": edges, "root": "0", "multiplicity": draw(counts), "tree": [*range(size)]}
    truth = Definitions(document)
    assume(not truth.is_equilibrium(truth.state, {}))
    return document
