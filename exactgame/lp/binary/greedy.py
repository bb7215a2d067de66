"""The greedy heuristic: add variables until every row is met, then drop those not needed."""

from collections.abc import Iterable

from exactgame.lp.binary.propagation import BinaryProgram


class Assignment:
    """The variables at 1, and by how much each row then exceeds its least."""

    def __init__(self, program: BinaryProgram, ones: Iterable[int]) -> None:
        self.program = program
        self.ones: set[int] = set()
        self.surplus = [-row.least for row in program.rows]
        for variable in ones:
            self.toggle(variable)

    def toggle(self, variable: int) -> None:
        self.ones ^= {variable}
        sign, surplus = 1 if variable in self.ones else -1, self.surplus
        for position, a in self.program.columns[variable]:
            surplus[position] += sign * a

    def repair(self) -> bool:
        """Add variables until every row is met, or say that this fails."""
        program, surplus = self.program, self.surplus
        failing = [position for position, excess in enumerate(surplus) if excess < 0]
        while failing:
            if surplus[failing[-1]] >= 0:
                failing.pop()
            elif (variable := self._best_help(failing[-1])) is None:
                return False
            else:
                self.toggle(variable)
                failing += [p for p, a in program.columns[variable] if a < 0 and surplus[p] < 0]
        return True

    def _best_help(self, position: int) -> int | None:
        shortfall, costs = -self.surplus[position], self.program.costs
        best, best_help, best_cost = None, 0, 1
        for variable, a in self.program.rows[position].terms.items():
            helps = min(a, shortfall)
            better = helps * best_cost > best_help * costs[variable]
            if better and variable not in self.ones:
                best, best_help, best_cost = variable, helps, costs[variable]
        return best

    def prune(self) -> None:
        """Drop what is not needed, dearest first."""
        columns, surplus, before = self.program.columns, self.surplus, None
        while before != len(self.ones):
            before = len(self.ones)
            for variable in sorted(self.ones, key=self.program.costs.__getitem__, reverse=True):
                if all(surplus[position] >= a for position, a in columns[variable]):
                    self.toggle(variable)


def greedy_solution(program: BinaryProgram, ones: Iterable[int]) -> set[int] | None:
    """A solution grown from `ones`; None if none is found."""
    assignment = Assignment(program, ones)
    if not assignment.repair():
        return None
    assignment.prune()
    return assignment.ones
