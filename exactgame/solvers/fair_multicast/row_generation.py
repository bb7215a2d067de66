"""Growing the LP of a multicast tree in floats: the broadcast LP, with ever more shortcuts."""

import numpy as np
from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.numbers import ZERO, to_float
from exactgame.solvers.fair_broadcast.row_generation import ShortcutProgram
from exactgame.solvers.fair_multicast.shortcut_search import ShortcutSearch

_TOLERANCE = fmpq(1, 10**9)


class MulticastProgram(ShortcutProgram):
    """Its edges are those of `search.tree.with_shortcuts(shortcuts)`; `weights` are in `unit`s."""

    def __init__(
        self, search: ShortcutSearch, weights: np.ndarray, unit: fmpq, clock: Clock
    ) -> None:
        tree = search.tree
        super().__init__(tree.bare, weights[list(tree.state.edges)])
        self._search, self._unit, self._clock = search, unit, clock
        self.shortcuts = list(tree.single_edges())
        self._known = set(self.shortcuts)
        self.offer([s[:2] for s in self.shortcuts], weights[[s.edges[0] for s in self.shortcuts]])

    def grow(self) -> bool:
        return super().grow() or (self._find_shortcuts() and super().grow())

    def _find_shortcuts(self) -> bool:
        tree, unit = self._search.tree, self._unit
        net = list(tree.bare.network.weights)
        for edge, subsidy in zip(self.edges, self.program.point().tolist(), strict=False):
            if subsidy > 0:
                net[edge] = max(ZERO, net[edge] - unit * fmpq(*subsidy.as_integer_ratio()))
        found = self._search.gaining(net, unit * _TOLERANCE, self._clock)
        fresh = [shortcut for shortcut in found if shortcut not in self._known]
        self._known.update(fresh)
        self.shortcuts += fresh
        weights = [to_float(tree.weight(shortcut) / unit) for shortcut in fresh]
        self.offer([shortcut[:2] for shortcut in fresh], np.array(weights))
        return bool(fresh)
