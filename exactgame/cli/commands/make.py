"""Build a game of a known family, and print it or save it with -o."""

import argparse
import json
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

from exactgame import constructions
from exactgame.cli import output
from exactgame.cli.file_options import may_be_standard_output
from exactgame.cli.paths import output_path_or_screen
from exactgame.formats.safe_writing import game_text, write_game
from exactgame.model.game import Game, state_of

EXAMPLES = """\
  exactgame make bypass --capacity 4 --attached 3 -o bypass.json
  exactgame make cycle --n 5
  exactgame make all-or-nothing-path --n 20 -o path.json
  exactgame make grid --side 10 --seed 1 -o grid.json
  exactgame make clause --labels 1 2 3 -o clause.json
  exactgame make grid --help
"""


class _Family(NamedTuple):
    """`options` holds argparse's settings for each argument of `build`."""

    build: Callable[..., Game]
    summary: str
    options: dict[str, dict[str, Any]]


def _value(metavar: str, meaning: str, **more: object) -> dict[str, Any]:
    return {"metavar": metavar, "help": meaning, **more}


def _switch(meaning: str) -> dict[str, Any]:
    return {"action": "store_true", "help": meaning}


_PLAYERS = _value("N", "the number of players", required=True)
_SEED = _value("X", "the same seed always gives the same game (default: 0)")
_LABEL = _value("J", "the variable's label, from 1 to 9 (default: 9)")
_HEAVY = _value("K", "the weight of a heavy edge (default: 100)")

_FAMILIES = {
    "bypass": _Family(
        constructions.bypass,
        "Lemma 4's Bypass gadget",
        {
            "capacity": _value("K", "the capacity kappa", required=True),
            "attached": _value("B", "the players behind the connector, beta", required=True),
            "explicit_leaves": _switch("make each attached player a node, not a multiplicity"),
        },
    ),
    "cycle": _Family(constructions.cycle, "Theorem 11's cycle of unit edges", {"n": _PLAYERS}),
    "all-or-nothing-path": _Family(
        constructions.all_or_nothing_path,
        "Theorem 21's path",
        {"n": _PLAYERS, "x": _value("X", "the light weight (default: close to the paper's)")},
    ),
    "literal": _Family(
        constructions.literal_game,
        "Theorem 12's literal gadget",
        {"label": _LABEL, "heavy": _HEAVY},
    ),
    "consistency": _Family(
        constructions.consistency_game,
        "Theorem 12's consistency gadgets",
        {
            "opposite": _switch("join a literal to its negation, not to itself"),
            "label": _LABEL,
            "heavy": _HEAVY,
        },
    ),
    "clause": _Family(
        constructions.clause_game,
        "Theorem 12's clause gadget",
        {"labels": _value("J", "three labels (default: 7 8 9)", nargs=3), "heavy": _HEAVY},
    ),
    "fan": _Family(
        constructions.fan,
        "a path, with the cheapest spokes to the root that keep it minimum",
        {"weights": _value("W", "the path's weights, from the root", nargs="+", required=True)},
    ),
    "directed-harmonic": _Family(
        constructions.directed_harmonic,
        "the directed game whose price of stability is H(n)/(1 + epsilon)",
        {"n": _PLAYERS, "epsilon": _value("E", "the shared edge weighs 1 + E (default: 1/10)")},
    ),
    "grid": _Family(
        constructions.grid,
        "a square grid with random weights from 10 to 20, rooted in a corner",
        {"side": _value("S", "the nodes along one side", required=True), "seed": _SEED},
    ),
    "random": _Family(
        constructions.random_game,
        "a random connected graph with whole weights",
        {
            "n": _PLAYERS,
            "edges": _value("M", "the number of edges (default: 2N)"),
            "max_weight": _value("W", "weights run from 1 to W (default: 20)"),
            "seed": _SEED,
        },
    ),
}


def configure(parser: argparse.ArgumentParser) -> None:
    families = parser.add_subparsers(dest="family", metavar="FAMILY", required=True)
    for name, (_, summary, options) in _FAMILIES.items():
        family = families.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        for argument, settings in options.items():
            family.add_argument(f"--{argument.replace('_', '-')}", **settings)
        add_output_option(family)
        output.add_json_option(family)


def add_output_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        metavar="GAME",
        type=output_path_or_screen,
        help="save the game in this file",
    )


def run(options: argparse.Namespace) -> int:
    family = _FAMILIES[options.family]
    given = {name: getattr(options, name) for name in family.options}
    game = family.build(**{name: value for name, value in given.items() if value is not None})
    deliver_game(options, game, {})
    return output.YES


def deliver_game(options: argparse.Namespace, game: Game, facts: dict[str, str]) -> None:
    """Print the game, or save it and print what was saved."""
    if options.output is None:
        sys.stdout.write(game_text(game))
        return
    write_game(game, options.output)
    network = state_of(game).network
    nodes, edges = len(network.names), len(network.tails)
    if options.json:
        sizes = {"nodes": nodes, "edges": edges, "comment": game.comment}
        print(json.dumps({"output": options.output, **sizes, **facts}))
    elif not may_be_standard_output(options.output):
        print(f"{game.comment}\nWrote {options.output}: {nodes:,} nodes, {edges:,} edges.")
