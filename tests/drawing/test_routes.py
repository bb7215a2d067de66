"""A reader can follow each player's route by its marker alone."""

import pytest
from drawn_games import GENERAL_GAMES, commuters

from exactgame import Game, svg_text
from exactgame.drawing.colours import BLACK
from exactgame.drawing.geometry import Box, points_along
from exactgame.drawing.graph.compose import _Composer, compose
from exactgame.drawing.graph.game_view import GameView
from exactgame.drawing.graph.style import ROUTE_STYLES
from exactgame.drawing.label_text import text_width
from exactgame.drawing.scene import Polygons, Strokes


def legend_of(game):
    return [label.text for label in compose(game).labels if not label.tooltip]


def figure_of(game):
    return _Composer(GameView(game, False), False, True, text_width).best_figure(False)


def nearest_edge(figure, point):
    def gap(edge):
        return min(abs(point - at) for at in points_along(figure.curves[edge], 2))

    return min(figure.view.state.edges, key=gap)


def markers_of(figure, look):
    fills = (s for s in figure.scene.shapes if isinstance(s, Polygons))
    *_, markers = (shape.outlines for shape in fills if shape.fill == look.pen.colour)
    return [sum(outline) / len(outline) for outline in markers]


def test_no_two_markers_are_alike_without_colour():
    assert len({(look.outline, look.hollow) for look in ROUTE_STYLES}) == 8


@pytest.mark.parametrize("name", GENERAL_GAMES)
def test_markers_spell_out_each_path_and_do_not_hide_each_other(name):
    game = GENERAL_GAMES[name]()
    figure, seen = figure_of(game), []
    for look, path in zip(ROUTE_STYLES, dict.fromkeys(game.paths), strict=False):
        markers = markers_of(figure, look)
        assert tuple(nearest_edge(figure, at) for at in markers) == path
        assert all(abs(at - other) > 9 for at in markers for other in seen)
        seen += markers
    boxes = [label.box for label in figure.scene.labels]
    assert not any(box.meets(Box.around(at, 6, 6)) for at in seen for box in boxes)


def test_opposed_routes_run_side_by_side_and_point_at_their_own_targets():
    figure = figure_of(Game([("a", "b", 1)], players=[("a", "b"), ("b", "a")]))
    lines = {s.pen: s.curves for s in figure.scene.shapes if isinstance(s, Strokes)}
    (there,), (back,) = (lines[look.pen] for look in ROUTE_STYLES[:2])
    a, b = figure.places
    assert abs(there[-1] - b) < 15 and abs(back[-1] - a) < 15
    assert abs(((there[0] - back[-1]) / (b - a)).imag) * abs(b - a) > ROUTE_STYLES[0].pen.width


def test_the_legend_says_who_is_who():
    assert legend_of(GENERAL_GAMES["two-way"]())[-5:] == [
        "deviation: player 2 pays 3/2, would pay 1/2",
        "player 0: a → c",
        "player 1: c → a",
        "players 2, 3: a → b ×2",
        "player 4: b → b",
    ]
    assert "load 5; players 0, 1, 3<" in svg_text(GENERAL_GAMES["crossing"]())


def test_among_hundreds_the_deviator_and_the_busiest_are_traced():
    crowd = commuters(300)
    players = [*crowd.players[:-1], (599, 1, 40)]
    paths = [*crowd.paths]
    paths[7] = (len(crowd.edges),)
    game = Game([*crowd.edges, (307, 1, 100)], players=players, paths=paths)
    *_, last = legend = legend_of(game)
    assert {"player 7: 307 → 1", "player 299: 599 → 1 ×40"} <= set(legend)
    assert last == "295 other players"


def test_untraced_players_keep_a_line_on_every_edge_that_they_use():
    game = commuters(9)
    figure = figure_of(game)
    traced = {entry for route in figure.view.traced for entry in route.entries}
    used = {edge for at, path in enumerate(game.paths) if at not in traced for edge in path}
    strokes = (s for s in figure.scene.shapes if isinstance(s, Strokes) and s.pen.colour == BLACK)
    middles = [(curve[0] + curve[-1]) / 2 for shape in strokes for curve in shape.curves]
    assert sorted(nearest_edge(figure, at) for at in middles) == sorted(used)
