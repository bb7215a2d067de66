"""TSPLIB's rules, against published tours, an independent reader and high-precision arithmetic."""

import itertools
import random
from fractions import Fraction

import mpmath
import pytest

RULES = [
    *(f"{rule}_{n}D" for rule in ("EUC", "MAN", "MAX") for n in (2, 3)),
    "CEIL_2D",
    "ATT",
    "GEO",
    "XRAY1",
    "XRAY2",
]
FORMS = [
    f"{half}_{diagonal}{way}"
    for half, diagonal, way in itertools.product(("UPPER", "LOWER"), ("", "DIAG_"), ("ROW", "COL"))
]


def instance(rule, points):
    lines = [" ".join(map(str, [number, *point])) for number, point in enumerate(points, 1)]
    head = f"TYPE: TSP\nDIMENSION: {len(points)}\nEDGE_WEIGHT_TYPE: {rule}\nNODE_COORD_SECTION"
    return "\n".join([head, *lines, "EOF\n"])


def matrix(form, size, numbers, kind="TSP"):
    return (
        f"TYPE: {kind}\nDIMENSION: {size}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {form}\n"
        f"EDGE_WEIGHT_SECTION\n{' '.join(map(str, numbers))}\nEOF\n"
    )


def random_points(rule, count=25):
    draw = random.Random(rule)
    axes = 3 if "3D" in rule or "XRAY" in rule else 2
    reach = 89_000 if "GEO" in rule else 300_000
    return [[draw.randint(-reach, reach) / 1000 for _ in range(axes)] for _ in range(count)]


@pytest.fixture
def tsplib95(monkeypatch):
    module = pytest.importorskip(
        "tsplib95", reason="pip install --no-deps tsplib95 Deprecated wrapt"
    )
    # It uses the true pi, where the specification has 3.141592.
    degrees = module.utils.parse_degrees
    radians = staticmethod(lambda value: 3.141592 * degrees(value) / 180)
    monkeypatch.setattr(module.utils.RadianGeo, "parse_component", radians)
    return module


def assert_agrees(game, problem):
    nodes = list(problem.get_nodes())
    assert len(game.edges) == len(nodes) * (len(nodes) - 1) // 2
    for u, v, weight in game.edges:
        assert weight == problem.get_weight(nodes[int(u) - 1], nodes[int(v) - 1]), (u, v)


@pytest.mark.parametrize("rule", RULES)
def test_every_rule_agrees_with_tsplib95(read, tsplib95, rule):
    # Coordinates in 16ths are floats exactly, so that its ties are true ones.
    points = [[round(x * 16) / 16 for x in point] for point in random_points(rule)]
    content = instance(rule, points)
    assert_agrees(read(content), tsplib95.parse(content))


@pytest.mark.parametrize("name", ["att48", "bayg29", "berlin52", "gr17", "ulysses16"])
def test_public_files_agree_with_tsplib95(read, tsplib95, shared_data, name):
    path = shared_data / "tsplib" / f"{name}.tsp"
    assert_agrees(read(path.read_bytes()), tsplib95.load(path))


def test_the_published_optimal_tour_of_ulysses16(read, shared_data):
    game = read((shared_data / "tsplib" / "ulysses16.tsp").read_bytes())
    weight = {frozenset((int(u), int(v))): w for u, v, w in game.edges}
    tour = [1, 14, 13, 12, 7, 6, 15, 5, 11, 9, 10, 16, 3, 2, 4, 8, 1]
    assert sum(weight[frozenset(step)] for step in itertools.pairwise(tour)) == 6859


@pytest.mark.parametrize(
    ("rule", "point", "distance"),
    [
        ("EUC_2D", ("1.5", "2"), 3),
        ("EUC_2D", ("2.49999999999999999999", "0"), 2),
        ("EUC_2D", (10**16, 10**8), 10**16),  # Just short of a half, which a float cannot see.
        ("EUC_3D", (2, 3, 6), 7),
        ("CEIL_2D", (10**9, 1), 10**9 + 1),
        ("CEIL_2D", ("0.6", "0.8"), 1),
        ("ATT", (30, 10), 10),
        ("ATT", (30, 11), 11),
        ("MAN_2D", ("0.15", "-0.35"), 1),
        ("MAN_3D", (1, -2, 3), 6),
        ("MAX_2D", ("1.4", "-2.5"), 3),
        ("MAX_3D", (1, 2, -3), 3),
        ("XRAY1", (359, "0.5", "1.005"), 101),
        ("XRAY2", (1, 3, 1), 200),
        ("GEO", (0, 0), 1),
        ("GEO", ("0.30", 0), 56),  # Half a degree of a circle of radius 6378.388 is 55.66.
        ("GEOM", (0, 180), 20038297),  # Half of that circle is 20038296.88 metres.
    ],
)
def test_roundings_are_exact(read, rule, point, distance):
    assert read(instance(rule, [[0] * len(point), point])).edges[0].weight == distance


def haversine(one, other):
    (lat1, lon1), (lat2, lon2) = (
        [mpmath.radians(mpmath.mpf(str(x))) for x in p] for p in (one, other)
    )
    across = mpmath.cos(lat1) * mpmath.cos(lat2) * mpmath.sin((lon1 - lon2) / 2) ** 2
    return 2 * mpmath.asin(mpmath.sqrt(mpmath.sin((lat1 - lat2) / 2) ** 2 + across))


def test_geom_and_weight_geo_agree_with_the_haversine_formula(read):
    points = [*random_points("GEOM", 12), (10, 20), (10, 20), (-10, -160), (10, 20.000001)]
    content = instance("GEOM", points)
    with mpmath.workdps(60):
        angles = [mpmath.re(haversine(*pair)) for pair in itertools.combinations(points, 2)]
        own = [int(6378388 * angle + 1) for angle in angles]
        geo = [Fraction(int(6371000 * angle + 0.5), 1000) for angle in angles]
    assert [edge.weight for edge in read(content).edges] == own
    assert [edge.weight for edge in read(content, weight="geo").edges] == geo


@pytest.mark.parametrize("form", ["FULL_MATRIX", *FORMS])
def test_every_matrix_form(read, form):
    cells = list(itertools.product(range(1, 5), repeat=2))
    if form.endswith("COL"):
        cells = [(row, column) for column, row in cells]
    if form != "FULL_MATRIX":
        upper, diagonal = form.startswith("UPPER"), "DIAG" in form
        cells = [(r, c) for r, c in cells if (diagonal if r == c else (r < c) == upper)]
    edges = read.edges(matrix(form, 4, [f"{min(cell)}{max(cell)}" for cell in cells]))
    assert sorted(edges) == [(u, v, u + v) for u, v in itertools.combinations("1234", 2)]


def test_asymmetric_matrices(read):
    game = read(matrix("FULL_MATRIX", 2, [9999, 3, 4, 9999], "ATSP"))
    assert game.directed and game.edges == (("1", "2", 3), ("2", "1", 4))
    assert "TYPE: ATSP" in read.error(matrix("FULL_MATRIX", 2, [0, 3, 4, 0]))


@pytest.mark.parametrize(
    ("form", "data"), [("EDGE_LIST", "1 2\n2 3\n-1"), ("ADJ_LIST", "1 2 -1\n2 1 3 -1\n-1")]
)
def test_listed_edges(read, form, data):
    content = f"TYPE: HCP\nDIMENSION: 3\nEDGE_DATA_FORMAT: {form}\nEDGE_DATA_SECTION\n{data}\n"
    assert read.edges(content, weight="unit") == [("1", "2", "1"), ("2", "3", "1")]
    assert "cut short" in read.error(content.removesuffix("-1\n"), weight="unit")


def test_faults(read):
    whole = instance("EUC_2D", [(0, 0), (3, 4), (6, 8)])
    assert "expected 3 nodes, found 2" in read.error(whole[: whole.index("3 6 8")])
    assert "line 6: expected a node and 2" in read.error(whole.replace("2 3 4", "2 3"))
    assert "line 7: node 2 is given twice" in read.error(whole.replace("3 6 8", "2 6 8"))
    assert "'SPECIAL' is not one of" in read.error(whole.replace("EUC_2D", "SPECIAL"))
    assert "limit of 2,500 nodes" in read.error(whole.replace("DIMENSION: 3", "DIMENSION: 85900"))
    assert "limit of 100 digits" in read.error(whole.replace("6 8", "6 1e-9999"))
    assert "found 2; is the file cut short?" in read.error(matrix("UPPER_ROW", 3, [1, 2]))
