"""The enforcement program of a state, with names, as the LP, MPS and SMT-LIB writers read it."""

import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Generic, Literal, NamedTuple

from flint import fmpq

from exactgame.model.moves import MoveConstraints, Term
from exactgame.model.network import Network
from exactgame.model.numbers import ONE, ZERO, abbreviated
from exactgame.model.state import State, TreeState
from exactgame.solvers.enforcement.compact_lp import arcs_of, compact_program
from exactgame.solvers.fair_broadcast.shortcuts import is_fair_broadcast
from exactgame.solvers.stability.deviations import binding_shortcuts

_LONGEST_NAME = 60


class Column(NamedTuple):
    """A variable from 0 to `upper`, or without end if that is None."""

    name: str
    cost: fmpq
    upper: fmpq | None
    binary: bool = False


class Inequality(NamedTuple, Generic[Term]):
    name: str
    terms: list[Term]
    sense: Literal[">=", "<="]
    bound: fmpq


def sharing_comments(network: Network) -> Iterator[str]:
    """The rule behind the numbers, unless it is equal shares."""
    if network.priority:
        yield "Priority sharing: the first of an edge's users, in the order listed, pays all of it."
    elif network.player_weights:
        yield "The users of an edge pay in proportion to their player_weights."


class NamedProgram(ABC):
    """Minimise the columns' cost. Names are built from positions, never from users' text."""

    def __init__(self, state: State, all_or_nothing: bool) -> None:
        self.state, self.all_or_nothing = state, all_or_nothing
        weights = state.network.weights
        self.columns = [
            Column(f"x{edge}", weights[edge], ONE, binary=True)
            if all_or_nothing
            else Column(f"b{edge}", ONE, weights[edge])
            for edge in state.edges
        ] or [Column("nothing", ONE, ZERO)]

    def rows(self, term: Callable[[str, fmpq], Term]) -> Iterator[Inequality[Term]]:
        """The rows, with each term spelled by `term` from a column's name and a coefficient."""
        empty = True
        for row in self._rows(term):
            empty = False
            yield row
        if empty:  # Many solvers refuse a program without rows.
            yield Inequality("always", [term(self.columns[0].name, ONE)], ">=", ZERO)

    @abstractmethod
    def _rows(self, term: Callable[[str, fmpq], Term]) -> Iterator[Inequality[Term]]: ...

    @abstractmethod
    def _reading(self) -> Iterator[str]: ...

    def comments(self) -> Iterator[str]:
        """Lines of printable ASCII that say what the names stand for."""
        network = self.state.network
        kind = "all-or-nothing" if self.all_or_nothing else "fractional"
        yield f"exactgame: the least {kind} subsidy that makes the state an equilibrium."
        if self.all_or_nothing:
            yield "xE is 1 if edge E is subsidised in full."
        else:
            yield "bE is the subsidy on edge E."
        yield from sharing_comments(network)
        yield from self._reading()
        for node, name in enumerate(network.names):
            cut = "..." if len(name) > _LONGEST_NAME else ""
            yield f"node {node}: {json.dumps(name[:_LONGEST_NAME])}{cut}"
        for edge in self.state.edges:
            yield f"edge {edge}: nodes {network.tails[edge]} and {network.heads[edge]}"


class BroadcastProgram(NamedProgram):
    state: TreeState

    def _reading(self) -> Iterator[str]:
        yield "Row dN_E: a player at node N gains nothing by taking edge E and then the tree."
        yield "Rows that hold whatever the subsidies are left out."

    def _rows(self, term: Callable[[str, fmpq], Term]) -> Iterator[Inequality[Term]]:
        column_of = dict(zip(self.state.edges, self.columns, strict=False))

        def spelled(edge: int, rate: fmpq) -> Term:
            return term(column_of[edge].name, rate * column_of[edge].cost)

        constraints = MoveConstraints(self.state, spelled)
        for move in binding_shortcuts(self.state):
            _, terms, need = constraints.of(move)
            yield Inequality(f"d{move.player}_{move.route}", terms, ">=", need)


class CompactProgram(NamedProgram):
    def __init__(self, state: State, all_or_nothing: bool) -> None:
        super().__init__(state, all_or_nothing)
        self._program = program = compact_program(state)
        nodes = range(len(state.network.names))
        names = (f"p{player}_{node}" for player in state.network.players for node in nodes)
        uppers = program.upper[len(state.edges) :]
        potentials = [Column(name, ZERO, upper) for name, upper in zip(names, uppers, strict=True)]
        self._names = [column.name for column in self.columns[: len(state.edges)] + potentials]
        self.columns += potentials

    def _reading(self) -> Iterator[str]:
        yield "pK_N is at most what player K would pay from her source to node N."
        yield "Row aK_N_E: that rises by no more than her price along edge E from node N."
        network, weights = self.state.network, self.state.network.player_weights
        reaching = "it" if network.alpha == 1 else f"alpha = {abbreviated(network.alpha)} times it"
        yield f"Row cK: at her target {reaching} reaches what she pays now."
        for player in network.players:
            source, target, _ = network.demand(player)
            weight = f", weight {abbreviated(weights[player])}" if weights else ""
            yield f"player {player}: from node {source} to node {target}{weight}"

    def _rows(self, term: Callable[[str, fmpq], Term]) -> Iterator[Inequality[Term]]:
        network, names, columns = self.state.network, self._names, self.columns
        scaled = len(self.state.edges) if self.all_or_nothing else 0
        arcs = [f"_{arc.start}_{arc.edge}" for arc in arcs_of(network)]
        rows = iter(self._program.rows)
        for player in network.players:
            for name in [*(f"a{player}{arc}" for arc in arcs), f"c{player}"]:
                row = next(rows)
                terms = [
                    term(names[k], rate * columns[k].cost if k < scaled else rate)
                    for k, rate in zip(row.columns, row.coefficients, strict=True)
                ]
                if row.upper is not None:
                    yield Inequality(name, terms, "<=", row.upper)
                elif row.lower is not None:
                    yield Inequality(name, terms, ">=", row.lower)


def program_of(state: State, all_or_nothing: bool) -> NamedProgram:
    kind = BroadcastProgram if is_fair_broadcast(state) else CompactProgram
    return kind(state, all_or_nothing)
