import _thread
import subprocess
import sys
import threading
from fractions import Fraction
from math import inf

import numpy as np
import pytest
from lp.witnesses import make_program

from exactgame.clock import Clock
from exactgame.lp.highs import FloatProgram, propose_basis
from exactgame.lp.program import Basis, Status


def test_rows_are_added_between_silent_solves(capfd):
    program = FloatProgram([1, 3], [0, 0], np.array([2, inf]))
    program.add_rows(np.array([0, 2]), np.array([0, 1]), np.ones(2), np.ones(1), np.array([inf]))
    assert program.solve()
    assert list(program.point()) == pytest.approx([1, 0])
    program.add_rows([0], [0, 1], [-1, -2], [-inf], [-4])
    assert program.solve(Clock(60))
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


def _dense_program(height, width):
    program = FloatProgram(np.ones(width), np.zeros(width), np.ones(width))
    values = np.random.RandomState(0).random_sample(height * width) + 0.01
    starts, columns = np.arange(height) * width, np.tile(np.arange(width), height)
    program.add_rows(starts, columns, values, np.full(height, width / 8), np.full(height, inf))
    return program


@pytest.mark.parametrize("shape", [(150, 150), (3, 10_001)], ids=["simplex", "interior point"])
def test_ctrl_c_is_heard_inside_highs(shape):
    class InterruptedLater(Clock):
        looks = 0

        def remaining(self):
            self.looks += 1
            return inf if self.looks < 3 else 0

    program = _dense_program(*shape)
    assert not program.solve(InterruptedLater())
    assert program.solve(Clock())


def test_a_second_ctrl_c_raises_and_leaves_highs_usable():
    class Impatient(Clock):
        pressed = False

        def expired(self):
            if not self.pressed:
                self.pressed = True
                _thread.interrupt_main()
            return False

    program = _dense_program(150, 150)
    with pytest.raises(KeyboardInterrupt):
        program.solve(Impatient())
    assert program.solve()


def test_ctrl_c_while_the_thread_starts_leaves_nothing_running(monkeypatch):
    start, entered = threading.Thread.start, threading.Event()

    class Announcing(Clock):
        def expired(self):
            entered.set()
            return False

    def interrupted_start(thread):
        start(thread)
        assert entered.wait(60), "HiGHS never looked at the clock"
        raise KeyboardInterrupt

    program = _dense_program(150, 150)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(threading.Thread, "start", interrupted_start)
        program.solve(Announcing())
    assert not program._highs.cbSimplexInterrupt.callbacks
    assert program.solve()


def test_no_tableau_is_read_after_the_interior_point_method():
    from exactgame.lp.binary.inequalities import Inequality
    from exactgame.lp.binary.propagation import BinaryProgram, Domain
    from exactgame.lp.binary.relaxation import Relaxation

    costs = dict.fromkeys(range(10_001), 1)
    rows = [Inequality({variable: 2 + 2 * variable for variable in costs}, 30_001)]
    relaxation = Relaxation(costs, rows, Clock())
    assert relaxation.multipliers(Domain(BinaryProgram(costs, rows)))
    assert list(relaxation.tableau_rows(60, 1)) == []
