"""What drawings show, and that no label hides another or a node."""

import json
import sys
from fractions import Fraction
from functools import cache
from html.parser import HTMLParser
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest
from awkward_names import NAMES, awkward_game
from drawn_games import GAMES, GENERAL_GAMES
from hypothesis import given, settings, strategies as st
from small_games import HUGE_COUNTS, NEAR_TIES, game_files

import exactgame
from exactgame import Game, InputError, check, draw, enforce
from exactgame.constructions import cycle, grid, random_game
from exactgame.drawing.colours import AMBER, BLACK, GREY, RED, ROUTE_COLOURS
from exactgame.drawing.geometry import points_along
from exactgame.drawing.graph import svg_text
from exactgame.drawing.graph.compose import compose
from exactgame.drawing.graph.style import DEVIATION_PEN
from exactgame.drawing.graph.tree_layout import TidyTree
from exactgame.drawing.label_text import short_amount, short_number
from exactgame.drawing.scene import Discs, Polygons, Strokes

SVG = "{http://www.w3.org/2000/svg}"
TRIANGLE = Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1)], root="r")


def texts(picture):
    return [element.text for element in ElementTree.fromstring(picture).iter(f"{SVG}text")]


def curves(scene, *colours):
    strokes = [shape for shape in scene.shapes if isinstance(shape, Strokes)]
    return [curve for shape in strokes if shape.pen.colour in colours for curve in shape.curves]


def node_places(game, scene):
    discs = (s for s in scene.shapes if isinstance(s, Discs) and s.fill == BLACK)
    return dict(zip(game.nodes, next(discs).centres, strict=True))


def distance(point, box):
    across = max(box.left - point.real, 0, point.real - box.right)
    return abs(complex(across, max(box.top - point.imag, 0, point.imag - box.bottom)))


def assert_nothing_overlaps(game, scene):
    for (_, a, *_), (_, b, *_) in combinations(scene.labels, 2):
        assert a.right <= b.left or b.right <= a.left or a.bottom <= b.top or b.bottom <= a.top
    places = node_places(game, scene).values()
    assert all(distance(place, label.box) > 4 for place in places for label in scene.labels)


@cache
def gadget_scene(name):
    game = (GAMES | GENERAL_GAMES)[name]()
    return game, compose(game)


@pytest.mark.parametrize("name", GAMES | GENERAL_GAMES)
def test_gadgets_and_reductions_have_all_their_labels_and_none_overlap(name):
    game, scene = gadget_scene(name)
    assert_nothing_overlaps(game, scene)
    assert sum(label.tooltip.startswith("node") for label in scene.labels) == len(game.nodes)
    assert not any("no room" in label.text for label in scene.labels)


@pytest.mark.parametrize("name", GAMES)
def test_no_edge_of_a_gadget_runs_through_a_node(name):
    game, scene = gadget_scene(name)
    for curve in curves(scene, BLACK, GREY, *ROUTE_COLOURS):
        points = points_along(curve, 5)
        for place in node_places(game, scene).values():
            if min(abs(place - curve[0]), abs(place - curve[-1])) > 20:
                assert min(abs(place - point) for point in points) > 7


@pytest.mark.parametrize("name", ["bypass", "literal", "clause", "same", "opposite", "path"])
def test_no_line_but_its_own_runs_through_a_label_of_a_gadget(name):
    _, scene = gadget_scene(name)
    lines = [points_along(curve, 3) for curve in curves(scene, BLACK, GREY, RED)]
    for label in scene.labels:
        inside = label.box.grown(-1)
        through = sum(any(not distance(point, inside) for point in line) for line in lines)
        assert through <= (label.backed and label.tooltip.startswith("edge")), label.text


@settings(max_examples=15)
@given(game_files(weights=NEAR_TIES, counts=HUGE_COUNTS, subsidised=True))
def test_any_small_game_gets_one_line_of_its_own_for_each_edge_or_route_on_it(document):
    game = Game.from_json(document)
    scene = compose(game, legend=False)
    assert_nothing_overlaps(game, scene)
    in_use = sum(map(bool, game.loads))
    if game.root is None:
        routes = {(each.source, path) for each, path in zip(game.players, game.paths, strict=True)}
        in_use = sum(len(path) for _, path in routes)
    lines = curves(scene, BLACK, *ROUTE_COLOURS)
    assert len(set(map(frozenset, lines))) == len(lines) == in_use
    assert len(set(map(frozenset, curves(scene, GREY)))) == game.loads.count(0)
    assert len(curves(scene, AMBER)) == len(game.subsidies)


@given(st.lists(st.tuples(st.integers(0, 99), st.integers(1, 9)), min_size=1, max_size=30))
def test_a_tidy_tree_centres_parents_and_keeps_each_level_apart(nodes):
    parent = [choice % (node + 1) - 1 for node, (choice, _) in enumerate(nodes)]
    breadths = [breadth for _, breadth in nodes]
    tree = TidyTree(parent, [])
    place = tree.offsets(breadths)
    for a, b in pairwise(tree.downwards):
        if tree.depth[a] == tree.depth[b]:
            assert place[b] - place[a] >= (breadths[a] + breadths[b]) / 2 - 1e-9
    for node in set(parent) - {-1}:
        below = [place[child] for child, above in enumerate(parent) if above == node]
        assert place[node] == pytest.approx((min(below) + max(below)) / 2)


def test_labels_give_weights_loads_subsidies_and_multiplicities():
    edges = [("r", "a", "13/10"), ("a", "b", 2), ("b", "r", 7)]
    game = Game(edges, root="r", multiplicity={"a": 10**370}, subsidies={1: "1/2"})
    expected = ["r", "a ×10³⁷⁰", "b", "13/10 [≈10³⁷⁰]", "2 − 1/2 [1]", "7"]
    assert sorted(texts(svg_text(game, legend=False))) == sorted(expected)


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        ("3253/20", "162.65"),
        ("1234567", "1234567"),
        ("12345678", "≈1.235·10⁷"),
        ("123456.789", "≈123457"),
        ("1e-400", "10⁻⁴⁰⁰"),
        ("2.5e400", "2.5·10⁴⁰⁰"),
        ("0.99999999", "≈1"),
        ("100000/3", "≈33333"),
    ],
)
def test_a_number_is_exact_unless_marked(value, shown):
    assert short_number(Fraction(value)) == shown


def test_numbers_past_pythons_digit_limit_are_shortened():
    assert short_number(10**20_000 + 1) == "≈10²⁰⁰⁰⁰"
    assert short_amount(1 - Fraction(1, 10**20_000)) == "1−10⁻²⁰⁰⁰⁰"


def test_the_band_covers_the_subsidised_share_of_its_edge():
    def band_length(amount):
        ((start, end),) = curves(compose(game.with_subsidies({0: amount}), legend=False), AMBER)
        return abs(end - start)

    game = Game([("r", "a", 4)], root="r", coordinates={"r": (0, 0), "a": (1, 0)})
    assert band_length(1) == pytest.approx(band_length(4) / 4)


def test_the_deviation_runs_from_the_player_to_her_target():
    scene = compose(TRIANGLE, legend=False)
    (route,), at = curves(scene, DEVIATION_PEN.colour), node_places(TRIANGLE, scene)
    assert abs(route[0] - at["b"]) < 12 and abs(route[-1] - at["r"]) < 12
    assert not curves(compose(TRIANGLE, deviation=False), DEVIATION_PEN.colour)


def test_a_result_is_drawn_with_its_own_subsidies():
    shown = texts(svg_text(enforce(TRIANGLE)))
    assert "1 − 1/2 [1]" in shown and not any("deviation" in line for line in shown)
    assert "not proved optimal" in texts(svg_text(enforce(grid(4), time_limit=0)))


def test_arrows_point_at_the_heads_of_directed_edges():
    game = Game([("a", "r", 1), ("r", "a", 1)], root="r", directed=True)
    scene = compose(game, legend=False)
    heads = {s.fill: s.outlines for s in scene.shapes if isinstance(s, Polygons)}
    at = node_places(game, scene)
    assert abs(heads[BLACK][0][0] - at["r"]) < 9 and abs(heads[GREY][0][0] - at["a"]) < 9


def test_the_legend_gives_a_weight_that_many_edges_share():
    shown = texts(svg_text(GAMES["k4"]()))
    assert "unused (weight 25/36 unless labelled)" in shown and "25/36" not in shown


def test_coordinates_keep_their_shape_with_north_up_at_any_magnitude():
    far = 10**400
    placed = {"r": (far, far), "a": (far + 2, far), "b": (far, far + 1)}
    game = Game(TRIANGLE.edges, root="r", coordinates=placed)
    at = node_places(game, compose(game))
    assert (at["a"] - at["r"]).real > 0
    assert at["b"] - at["r"] == pytest.approx((at["a"] - at["r"]) * -0.5j)
    at = node_places(game, compose(game, layout="tree"))
    assert at["b"] - at["a"] == pytest.approx(at["a"] - at["r"])


def test_nodes_at_one_place_or_at_none_are_still_told_apart():
    edges = [(u, v, 1) for u, v in pairwise("rabcd")]
    game = Game(edges, root="r", coordinates={"r": (0, 0), "a": (1, 1), "b": (1, 1), "c": (2, 0)})
    places = node_places(game, compose(game)).values()
    assert min(abs(p - q) for p, q in combinations(places, 2)) > 12


@pytest.mark.parametrize(
    "build",
    [
        lambda: cycle(3000),
        lambda: random_game(1000),
        lambda: Game([(k, k // 2 * 2 - 2, 1) for k in range(2, 5000)], root=0),
    ],
)
def test_large_and_deep_games_fit_a_page_without_labels(build):
    game = build()
    scene = compose(game)
    assert max(scene.page().width, scene.page().height) < 1200
    assert len(curves(scene, BLACK)) == len(game.tree) + 1  # One is the legend's.
    assert not any(label.tooltip for label in scene.labels)


@pytest.mark.parametrize("labels", [True, False])
@pytest.mark.parametrize(
    "game", [Game([("r", "r", 0)], root="r"), Game([(0, 1, 1), (2, 3, 1)], players=[(0, 0)])]
)
def test_a_game_whose_state_is_empty_is_drawn(game, labels):
    assert len(curves(compose(game, labels=labels, legend=False), GREY)) == len(game.edges)


def test_names_stay_text_in_an_svg_that_can_share_a_page():
    picture = svg_text(awkward_game())
    elements = list(ElementTree.fromstring(picture.encode()).iter())
    tags = {element.tag.removeprefix(SVG) for element in elements}
    assert tags == {"svg", "title", "rect", "path", "g", "text"}
    assert not any({"id", "class"} & set(element.attrib) for element in elements)
    assert {NAMES[1], NAMES[2], "Москва 北京", repr(NAMES[4])} <= set(texts(picture))


def html_tags(html):
    tags, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, _: tags.append(tag)
    parser.feed(html.encode().decode())
    return set(tags)


@pytest.mark.parametrize(
    "solver",
    [None, "check", "enforce", "one_over_e", "design", "frontier", "equilibria", "dynamics"],
)
def test_games_and_results_show_in_a_notebook_with_names_as_text(solver):
    game = awkward_game(NAMES[7::-1])
    shown = getattr(exactgame, solver)(game) if solver else game
    assert html_tags(shown._repr_html_()) - {"g"} == {
        "div",
        "pre",
        "svg",
        "title",
        "rect",
        "path",
        "text",
    }


def test_a_notebook_gets_words_alone_for_a_large_game():
    html = check(cycle(6000))._repr_html_()
    assert "Not an equilibrium" in html and "svg" not in html_tags(html)


def test_png_says_what_to_install(run, examples, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    code, _, error = run("draw", examples / "triangle.json", "-o", tmp_path / "a.png")
    assert code == 2 and "'plot' extra" in error
    assert run("draw", examples / "triangle.json", "-o", tmp_path / "a.svg")[0] == 0


def test_command_draws_the_least_subsidies(run, examples, tmp_path):
    path = tmp_path / "picture.SVG"
    arguments = examples / "triangle.json", "--enforce", "--all-or-nothing", "--json"
    code, out, _ = run("draw", *arguments, "-o", path)
    assert (code, json.loads(out)) == (0, {"path": str(path), "format": "svg"})
    assert "subsidised part: weight − subsidy (1 in all)" in texts(path.read_bytes())


@pytest.mark.parametrize(
    ("shown", "options", "message"),
    [
        ("triangle.json", {}, "expected a Game"),
        (TRIANGLE, {"to": "pdf"}, "not one of svg, png, tikz, tex"),
        (TRIANGLE, {"layout": "spring"}, "not one of auto, tree, coordinates"),
        (TRIANGLE, {"layout": "coordinates"}, "needs coordinates"),
        (cycle(2000), {"labels": True}, "at most 2,000 nodes"),
    ],
)
def test_bad_arguments_are_named(tmp_path, shown, options, message):
    with pytest.raises(InputError, match=message):
        draw(shown, tmp_path / "picture.svg", **options)
    assert not list(tmp_path.iterdir())
