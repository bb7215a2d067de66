from fractions import Fraction

import pytest
from hypothesis import given, strategies as st

from exactgame.clock import Clock, OutOfTime
from exactgame.lp.binary.greedy import Assignment, greedy_solution
from exactgame.lp.binary.inequalities import Inequality
from exactgame.lp.binary.propagation import BinaryProgram


@given(st.lists(st.tuples(st.integers(1, 9), st.integers(1, 9)), min_size=1), st.integers(1, 40))
def test_each_step_takes_the_first_best_help_for_its_cost(items, need):
    costs, terms = (dict(enumerate(column)) for column in zip(*items, strict=True))
    assignment = Assignment(BinaryProgram(costs, [Inequality(terms, need)]), [])
    left = list(costs)
    while need > 0 and left:
        left.remove(best := max(left, key=lambda v: Fraction(min(terms[v], need), costs[v])))
        need -= terms[best]
    assert assignment.repair(Clock()) == (need <= 0)
    assert assignment.ones == costs.keys() - left


def test_a_long_row_takes_linear_work_and_heeds_the_clock():
    class Costs(dict):
        reads = 0

        def __getitem__(self, variable):
            self.reads += 1
            return super().__getitem__(variable)

    costs = Costs.fromkeys(range(1000), 1)
    program = BinaryProgram(costs, [Inequality(dict.fromkeys(costs, 1), 500)])
    assert len(greedy_solution(program, [], Clock())) == 500
    assert costs.reads < 10_000
    with pytest.raises(OutOfTime):
        greedy_solution(program, [], Clock(0))
