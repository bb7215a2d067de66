"""Growing the broadcast LP in floats: the rows that are violated, and the columns that help.

Few of either matter. A row is scaled so that its largest coefficient on the player's side is 1.
"""

import numpy as np

from exactgame.lp.highs import FloatProgram
from exactgame.model.state import TreeState
from exactgame.solvers.fair_broadcast.preorder import PreorderTree, members

_TOLERANCE = 1e-9
# The cycles of one round hold at most this many edges, or this many for each node of a large game.
# Those of a long fan would fill the memory, with no chance to read the clock.
_ROUND_LENGTH, _ROUND_LENGTH_FOR_EACH_NODE = 4_000_000, 40


class ShortcutProgram:
    """A set of rows is an array whose columns are (player, landing, meeting point, edge)."""

    def __init__(self, state: TreeState, weights: np.ndarray) -> None:
        self.program = FloatProgram([], [], [])
        self._tree = tree = PreorderTree(state)
        self._all_weights = weights
        self._weights = np.append(0, weights[tree.edge[1:]])
        self._staying = tree.from_root(self._weights / tree.load)
        self._depths = tree.from_root(np.ones(tree.size))
        self._columns = np.zeros(0, int)
        self._column_of = np.full(tree.size, -1)
        self._rows = np.zeros((4, 0), int)
        self._waiting = self._shortest_that_can_bind(self._rows_of_edges(state))
        self._allowance = 2000 + tree.size // 4

    @property
    def edges(self) -> list[int]:
        return list(self._tree.edge[self._columns].tolist())

    @property
    def moves(self) -> list[tuple[int, int]]:
        return list(
            zip(self._tree.node[self._rows[0]].tolist(), self._rows[3].tolist(), strict=True)
        )

    def offer(self, ends: list[tuple[int, int]], weights: np.ndarray) -> None:
        """Give the game more edges, each directed from a player to her landing."""
        player, landing = self._tree.number[np.array(ends, int).reshape(-1, 2).T]
        edge = len(self._all_weights) + np.arange(len(ends))
        self._all_weights = np.append(self._all_weights, weights)
        rows = np.stack([player, landing, self._tree.meeting_points(player, landing), edge])
        self._waiting = self._shortest_that_can_bind(np.append(self._waiting, rows, axis=1))

    def _rows_of_edges(self, state: TreeState) -> np.ndarray:
        tree, network = self._tree, state.network
        edge = np.delete(np.arange(len(self._all_weights)), tree.edge[1:])
        player, landing = (
            tree.number[np.array(end)[edge]] for end in (network.tails, network.heads)
        )
        rows = np.stack([player, landing, tree.meeting_points(player, landing), edge])
        return rows if network.directed else np.append(rows, rows[[1, 0, 2, 3]], axis=1)

    def _shortest_that_can_bind(self, rows: np.ndarray) -> np.ndarray:
        """Shortest cycles first: their subsidies often satisfy the long ones too."""
        rows = rows[:, self._staying[rows[0]] - self._staying[rows[2]] > self._all_weights[rows[3]]]
        return rows[:, np.argsort(self._cycle_lengths(rows), kind="stable")]

    def _cycle_lengths(self, rows: np.ndarray) -> np.ndarray:
        player, landing, meeting = self._depths[rows[:3]]
        return np.asarray(player + landing - 2 * meeting)

    def _gains(self, rows: np.ndarray, net: np.ndarray) -> np.ndarray:
        tree, (player, landing, meeting, edge) = self._tree, rows
        staying, joining = tree.from_root(net / tree.load), tree.from_root(net / (tree.load + 1))
        paid = joining[landing] - joining[meeting] + self._all_weights[edge]
        return np.asarray(staying[player] - staying[meeting] - paid)

    def grow(self) -> bool:
        """Add to the solved program; False if it looks complete."""
        net, helpful = self._weights.copy(), np.zeros(self._tree.size, bool)
        if len(self._columns):
            net[self._columns] -= self.program.point()
            helpful = self._pressures(self.program.duals()) > 1 + _TOLERANCE
        chosen = np.flatnonzero(self._gains(self._waiting, net) > _TOLERANCE)[: self._allowance]
        most = max(_ROUND_LENGTH, _ROUND_LENGTH_FOR_EACH_NODE * self._tree.size)
        chosen = chosen[np.cumsum(self._cycle_lengths(self._waiting[:, chosen])) <= most]
        rows = self._waiting[:, chosen]
        self._waiting = np.delete(self._waiting, chosen, axis=1)
        wanted = (helpful | self._sufficient_edges(rows)) & (self._weights > 0)
        fresh = np.flatnonzero(wanted & (self._column_of < 0))
        if len(fresh):
            self._add_columns(fresh)
        if len(chosen):
            self._add_rows(rows)
        return bool(len(fresh) or len(chosen))

    def _pressures(self, duals: np.ndarray) -> np.ndarray:
        tree, (player, landing, meeting, _) = self._tree, self._rows
        amounts = duals * tree.load[player]
        leaving, joining = (tree.through(start, meeting, amounts) for start in (player, landing))
        return np.asarray(leaving / tree.load - joining / (tree.load + 1))

    def _sufficient_edges(self, rows: np.ndarray) -> np.ndarray:
        """The edges nearest each player whose full subsidy always satisfies her row.

        With these as columns, the program stays feasible.
        """
        tree, (player, _, meeting, edge) = self._tree, rows
        row, start, stop = tree.runs(player, meeting)
        affordable = (self._staying[meeting] + self._all_weights[edge])[row]
        # Along a run, the cost to the root differs from this rising sum by a constant.
        rising = np.cumsum(self._weights / tree.load)
        too_dear = np.searchsorted(rising, affordable + (rising - self._staying)[stop - 1])
        start = np.clip(too_dear, start, stop)
        steps = np.bincount(start, minlength=tree.size + 1) - np.bincount(
            stop, minlength=tree.size + 1
        )
        return np.cumsum(steps[:-1]) > 0

    def _entries(self, rows: np.ndarray, edges: np.ndarray) -> tuple[np.ndarray, ...]:
        """The rows, columns and values of the matrix's entries for these rows and sorted edges."""
        tree, (player, landing, meeting, _) = self._tree, rows
        leavers, left = members(tree.runs(player, meeting), edges)
        joiners, joined = members(tree.runs(landing, meeting), edges)
        row = np.append(leavers, joiners)
        rates = np.append(1 / tree.load[left], -1 / (tree.load[joined] + 1))
        return row, self._column_of[np.append(left, joined)], rates * tree.load[player[row]]

    def _add_columns(self, edges: np.ndarray) -> None:
        columns = self._column_of[edges] = len(self._columns) + np.arange(len(edges))
        self._columns = np.append(self._columns, edges)
        row, column, values = self._entries(self._rows, edges)
        order = np.argsort(column, kind="stable")
        starts = np.searchsorted(column[order], columns)
        ones = np.ones(len(edges))
        self.program.add_columns(starts, row[order], values[order], ones, self._weights[edges])

    def _add_rows(self, rows: np.ndarray) -> None:
        self._rows = np.append(self._rows, rows, axis=1)
        row, column, values = self._entries(rows, np.sort(self._columns))
        order = np.argsort(row, kind="stable")
        needs = self._tree.load[rows[0]] * self._gains(rows, self._weights)
        starts = np.searchsorted(row[order], np.arange(len(needs)))
        self.program.add_rows(starts, column[order], values[order], needs, needs + np.inf)
