"""A counterexample, with the numbers from which a reader can work it out again."""

import json
from base64 import b64encode
from collections.abc import Sequence
from html import escape

from exactgame.model.game import Game, Node, state_of
from exactgame.model.notion import Notion, sharing_lines
from exactgame.model.numbers import abbreviated, counted, describe
from exactgame.solvers.result import Result, printable
from exactgame.solvers.stability.check import CheckResult
from proofs_check.engine.outcomes import Counterexample
from proofs_check.report.page import html, paths

MOST_EDGES_DRAWN = 1000
_MOST_NODES_DRAWN = 200
_MOST_EDGES_LISTED = 60


def counterexample_html(name: str, example: Counterexample, allowance: html.Allowance) -> str:
    parts = ["<h4>Counterexample</h4>", html.paragraphs(example.reason)]
    parts.append(html.note(f"The case: {example.case}"))
    if example.witness is not None:
        tables, pictured = _explained(example.witness, example.players)
        data = b64encode(json.dumps(example.certificate()).encode()).decode()
        parts += [
            tables,
            _drawing(pictured, allowance),
            f'<p><a download="{escape(name)}.certificate.json" '
            f'href="data:application/json;base64,{data}">Save its certificate</a>, '
            "for <code>exactgame verify</code>.</p>",
        ]
    return "\n".join(parts)


def _explained(witness: Result, players: Sequence[Node]) -> tuple[str, Game | Result]:
    """The tables, and what to draw beside them."""
    game = witness._pictured()[0]
    if not isinstance(witness, CheckResult) or (witness.coalition and not witness.deviation):
        # The indented lines of a result list some of the edges that the table gives.
        answer = [line for line in str(witness).split("\n") if not line.startswith(" ")]
        summary = "\n".join(answer).replace(" (see --json)", "")
        return html.paragraphs(summary) + _state_table(game), witness
    # `check` names any player who moves, and a claim may be about other players.
    rule = html.paragraphs("\n".join(witness.notion.lines(game)))
    if len(players) == 1 and witness.notion == Notion():
        (player,) = players
        cost, path = game.best_response(player)
        if cost < game.cost(player):
            return _comparison(game, player, path) + rule, paths.with_path_marked(
                game, player, path
            )
        closest = paths.closest_other(game, player)
        return _comparison(game, player, closest[1] if closest else None) + rule, game
    if witness.deviation is None:
        verdict = html.paragraphs(f"In this game, {witness.notion.condition()}.")
        return verdict + html.paragraphs("\n".join(sharing_lines(game))) + _state_table(game), game
    if len(players) > 1:
        return rule + _state_table(game), game
    return _comparison(game, witness.deviation.player, witness.deviation.path) + rule, witness


def _comparison(game: Game, player: Node, other: Sequence[int] | None) -> str:
    who, own = f"In this game, player {printable(str(player))}", paths.own_path(game, player)
    tables = [_path_table("Her path", game, player, own)]
    if other is None:
        verdict = f"{who} has no other path."
    elif (gain := paths.path_cost(game, player, own) - paths.path_cost(game, player, other)) > 0:
        verdict = f"{who} saves {describe(gain)} by moving."
        tables.append(_path_table("The better path", game, player, other))
    else:
        verdict = f"{who} stays: her cheapest other path costs {describe(-gain)} more."
        tables.append(_path_table("The rejected alternative", game, player, other))
    joins = other is not None and not set(other) <= set(own)
    key = joins * html.note("A load counts an edge's players; + 1 marks an edge that she joins.")
    return f'{html.paragraphs(verdict)}<div class="paths">{"".join(tables)}</div>{key}'


def _path_table(title: str, game: Game, player: Node, path: Sequence[int]) -> str:
    network, own = state_of(game).network, set(paths.own_path(game, player))
    nodes = network.nodes_along(network.demand(paths.position(game, player)).source, path)
    price, rows = paths.prices(game, player), []
    for edge, start, end in zip(path[:_MOST_EDGES_LISTED], nodes, nodes[1:], strict=False):
        *cells, load = _edge_cells(game, edge, start, "→", end)
        rows.append([*cells, load if edge in own else f"{load} + 1", abbreviated(price(edge))])
    if rest := path[_MOST_EDGES_LISTED:]:
        more = abbreviated(paths.path_cost(game, player, rest))
        rows.append([counted(len(rest), "more edge"), "", "", "", more])
    total = describe(paths.path_cost(game, player, path))
    rows.append(["<b>Total</b>", "", "", "", f"<b>{total}</b>"])
    head = ("Edge", "Weight", "Subsidy", "Load", "She pays")
    return f"<div><h4>{title}</h4>{html.table(head, rows)}</div>"


def _state_table(game: Game) -> str:
    network = state_of(game).network
    edges = sorted({*state_of(game).edges, *game.subsidies})
    joint = "→" if game.directed else "–"
    rows = [
        _edge_cells(game, edge, network.tails[edge], joint, network.heads[edge])
        for edge in edges[:_MOST_EDGES_LISTED]
    ]
    body = html.table(("Edge", "Weight", "Subsidy", "Load"), rows)
    if rest := edges[_MOST_EDGES_LISTED:]:
        body += html.note(f"The certificate has {counted(len(rest), 'more edge')} of these.")
    return html.folded("The edges that are in use or subsidised", body, shown=len(edges) <= 12)


def _edge_cells(game: Game, edge: int, start: int, joint: str, end: int) -> list[str]:
    state = state_of(game)
    first, second = (escape(printable(state.network.names[node])) for node in (start, end))
    numbers = state.network.weights[edge], game.subsidies.get(edge, 0), state.loads[edge]
    return [f"{edge}: {first} {joint} {second}", *map(abbreviated, numbers)]


def _drawing(shown: Game | Result, allowance: html.Allowance) -> str:
    from exactgame.drawing.graph import svg_text

    game = shown if isinstance(shown, Game) else shown.game
    if len(game.nodes) > _MOST_NODES_DRAWN or not allowance.take(len(game.edges)):
        return html.note(
            f"The drawing of its {counted(len(game.edges), 'edge')} is left out, to keep the page "
            "quick. The certificate holds the game."
        )
    return html.figure(svg_text(shown, deviation=isinstance(shown, Result)), "The counterexample.")
