"""z3 in a thread or in a process: the same answers, and nothing left running."""

import subprocess
import threading
from itertools import combinations

import networkx
import pytest

from exactgame.clock import Clock, OutOfTime
from exactgame.constructions.sources import satisfiability
from exactgame.constructions.sources.cnf import Formula
from exactgame.constructions.sources.cubic_graphs import CubicGraph
from exactgame.constructions.sources.independent_set import find_independent_set


@pytest.fixture
def children(monkeypatch):
    started = []

    def start(*arguments, **options):
        started.append(subprocess.Popen(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(satisfiability, "_FEWEST_VARIABLES_FOR_PROCESS", 0)
    monkeypatch.setattr(satisfiability, "Popen", start)
    return started


@pytest.mark.parametrize("seed", range(3))
def test_the_process_finds_a_largest_independent_set(children, seed):
    graph = networkx.random_regular_graph(3, 12, seed=seed)
    found = [int(node) for node in find_independent_set(CubicGraph(graph.edges), Clock())]
    assert children and not graph.subgraph(found).edges
    assert all(graph.subgraph(nodes).edges for nodes in combinations(graph, len(found) + 1))


def test_the_process_reports_an_unsatisfiable_formula(children):
    assert satisfiability.find_assignment(Formula([[1], [-1]]), Clock(), most_true=True) is None
    assert children


@pytest.mark.parametrize("stop", [OutOfTime, KeyboardInterrupt])
def test_the_process_is_killed_when_the_run_stops(children, stop):
    class Stopping(Clock):
        def check(self):
            if children:
                raise stop

    with pytest.raises(stop):
        find_independent_set(
            CubicGraph(networkx.random_regular_graph(3, 400, seed=1).edges), Stopping()
        )
    assert children[0].wait() < 0


def test_ctrl_c_as_the_thread_starts_leaves_no_solver_running(monkeypatch):
    begun, stopped, start = threading.Event(), threading.Event(), threading.Thread.start

    class Solver:
        ctx = property(lambda self: self)
        interrupt = staticmethod(stopped.set)

        def set(self, **_):
            pass

        def check(self):
            begun.set()
            stopped.wait(10)

    def interrupted_start(thread):
        start(thread)
        begun.wait()
        raise KeyboardInterrupt

    monkeypatch.setattr(threading.Thread, "start", interrupted_start)
    with pytest.raises(KeyboardInterrupt):
        satisfiability._check_in_time(Solver(), Clock())
    assert stopped.is_set()
