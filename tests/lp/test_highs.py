import subprocess
import sys
from fractions import Fraction
from math import inf

import numpy as np
import pytest
from lp.witnesses import make_program

from exactgame.lp.highs import FloatProgram, propose_basis
from exactgame.lp.program import Basis, Status


def test_rows_are_added_between_silent_solves(capfd):
    program = FloatProgram([1, 3], [0, 0], np.array([2, inf]))
    program.add_rows(np.array([0, 2]), np.array([0, 1]), np.ones(2), np.ones(1), np.array([inf]))
    assert program.solve()
    assert list(program.point()) == pytest.approx([1, 0])
    program.add_rows([0], [0, 1], [-1, -2], [-inf], [-4])
    assert program.solve(time_limit=60)
    assert list(program.point()) == pytest.approx([2, 1])
    assert list(program.duals()) == pytest.approx([0, -1.5])
    assert program.basis() == Basis([Status.UPPER, Status.BASIC], [Status.BASIC, Status.UPPER])
    program.add_rows([0], [0], [1], [3], [inf])
    assert not program.solve()
    assert capfd.readouterr() == ("", "")


def test_a_very_long_row_still_ends_at_a_basis():
    width, full = 12_000, 5_000
    row = 1 / np.arange(1, width + 1)
    program = FloatProgram(np.ones(width), np.zeros(width), np.ones(width))
    program.add_rows([0], np.arange(width), row, [row[:full].sum() + row[full] / 2], [inf])
    assert program.solve()
    rest = [Status.LOWER] * (width - full - 1)
    assert program.basis().columns == [*[Status.UPPER] * full, Status.BASIC, *rest]
    program.add_rows([0], [full], [1], [0.75], [inf])
    assert program.solve()
    assert program.point()[full] == pytest.approx(0.75)


def test_a_row_that_highs_refuses_is_not_passed_over():
    program = FloatProgram([1], [0], [1])
    program.add_rows([0], [0], [1e16], [1], [inf])
    assert not program.solve()
    assert program.basis() == Basis([], [])


@pytest.mark.parametrize(
    ("cost", "bound", "entry"),
    [(10**400, 1, 1), (1, 10**20, 1), (1, 1, 10**15), (1, 1, Fraction(1, 10**10))],
    ids=["cost", "bound", "large entry", "small entry"],
)
def test_no_proposal_for_numbers_that_highs_would_misread(cost, bound, entry):
    assert propose_basis(make_program([cost], [(0, bound)], [(1, [entry], None)])) is None


def test_it_shares_a_process_with_other_users_of_highs():
    script = (
        "import highspy; from exactgame.lp.highs import FloatProgram;"
        "other = highspy.Highs(); other.setOptionValue('threads', 2); other.addVar(0, 1);"
        "other.run(); mine = FloatProgram([1], [0], [2]); mine.add_rows([0], [0], [1], [1], [2]);"
        "assert mine.solve()"
    )
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)


def test_a_proposal_for_ordinary_numbers():
    program = make_program([1, 2], [(0, 5)] * 2, [(1, [1, 1], None)])
    assert propose_basis(program) == Basis([Status.BASIC, Status.LOWER], [Status.LOWER])
