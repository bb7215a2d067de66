"""The paper's definitions, word for word and slowly. It reads game files, not project objects."""

from fractions import Fraction
from itertools import combinations, product


class Definitions:
    """A state is a list of paths, one for each entry of `players`; a path is a tuple of edges."""

    def __init__(self, document):
        self.edges = [(str(u), str(v)) for u, v, _ in document["edges"]]
        self.weights = [Fraction(weight) for *_, weight in document["edges"]]
        self.directed = document.get("directed", False)
        self.nodes = list(dict.fromkeys(node for edge in self.edges for node in edge))
        self.root = document.get("root")
        if self.root is None:
            self.players = [(s, t, int(n[0]) if n else 1) for s, t, *n in document["players"]]
        else:
            counts = document.get("multiplicity", {})
            others = [node for node in self.nodes if node != self.root]
            self.players = [(node, self.root, int(counts.get(node, 1))) for node in others]
        self.subsidies = {int(e): Fraction(b) for e, b in document.get("subsidies", {}).items()}
        self.strategies = [list(self.simple_paths(s, t)) for s, t, _ in self.players]
        self.state = self.state_of(document)

    def state_of(self, document):
        if "paths" in document:
            return [tuple(path) for path in document["paths"]]
        return self.state_in(document["tree"]) if "tree" in document else None

    def simple_paths(self, node, target, visited=()):
        if node == target:
            yield ()
            return
        for edge, (u, v) in enumerate(self.edges):
            for start, end in {(u, v)} if self.directed else {(u, v), (v, u)}:
                if start == node and end != node and end not in visited:
                    for rest in self.simple_paths(end, target, (*visited, node)):
                        yield (edge, *rest)

    def state_in(self, tree):
        """Each player's path within these edges; None if some player has none."""
        inside = [[path for path in paths if set(path) <= set(tree)] for paths in self.strategies]
        return [paths[0] for paths in inside] if all(inside) else None

    def states(self):
        """Every state; for a broadcast game, every spanning tree."""
        if self.root is None:
            return [list(state) for state in product(*self.strategies)]
        trees = combinations(range(len(self.edges)), len(self.players))
        return [state for state in map(self.state_in, trees) if state is not None]

    def load(self, state, edge):
        return sum(n for path, (*_, n) in zip(state, self.players, strict=True) if edge in path)

    def weight(self, state):
        return sum((self.weights[edge] for edge in set().union(*state)), Fraction(0))

    def cost(self, state, player, path, subsidies):
        """What one player of an entry pays on `path` while everyone else stays."""
        return sum(
            (self.weights[edge] - subsidies.get(edge, 0))
            / (self.load(state, edge) + (edge not in state[player]))
            for edge in path
        )

    def comparisons(self, state, subsidies):
        """(own cost, other cost) for every player and every path of hers."""
        for player, paths in enumerate(self.strategies):
            own = self.cost(state, player, state[player], subsidies)
            for path in paths:
                yield own, self.cost(state, player, path, subsidies)

    def is_equilibrium(self, state, subsidies):
        return all(own <= other for own, other in self.comparisons(state, subsidies))

    def potential(self, state, subsidies):
        return sum(
            (weight - subsidies.get(edge, 0)) / sharers
            for edge, weight in enumerate(self.weights)
            for sharers in range(1, self.load(state, edge) + 1)
        )

    def least_subsidy(self, state):
        """z3 solves the program with a row for every path and a subsidy on every edge."""
        import pytest

        z3 = pytest.importorskip("z3")
        solver = z3.Optimize()
        paid = [z3.Real(f"b{edge}") for edge in range(len(self.edges))]
        net = [z3.RealVal(str(w)) - b for w, b in zip(self.weights, paid, strict=True)]
        solver.add(*(amount >= 0 for amount in paid + net))
        loads = [self.load(state, edge) for edge in range(len(self.edges))]
        for own, paths in zip(state, self.strategies, strict=True):
            cost = {p: z3.Sum([net[e] / (loads[e] + (e not in own)) for e in p]) for p in paths}
            solver.add(*(cost[own] <= cost[path] for path in paths if path != own))
        total = z3.Sum(paid)
        solver.minimize(total)
        assert solver.check() == z3.sat
        return solver.model().eval(total, model_completion=True).as_fraction()

    def least_all_or_nothing(self, state):
        used = sorted(set().union(*state))
        subsets = (chosen for size in range(len(used) + 1) for chosen in combinations(used, size))
        patterns = ({edge: self.weights[edge] for edge in chosen} for chosen in subsets)
        by_cost = sorted(patterns, key=lambda pattern: sum(pattern.values()))
        return next(sum(b.values()) for b in by_cost if self.is_equilibrium(state, b))
