import itertools
import os
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import Future

import pytest

from exactgame import InputError, parallel
from exactgame.clock import Clock, OutOfTime
from exactgame.parallel import Pool

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


@pytest.fixture(scope="module", params=[1, 2])
def pool(request):
    with Pool(workers=request.param) as opened:
        yield opened


def test_results_keep_the_order_of_the_items(pool):
    outcomes = pool.map(lambda n: time.sleep(0.03 * (n % 3 == 0)) or n * n, range(15))
    assert list(outcomes) == [n * n for n in range(15)]


def test_endless_items_are_read_lazily(pool):
    assert list(itertools.islice(pool.map(abs, itertools.count()), 4)) == [0, 1, 2, 3]
    assert list(pool.map(abs, [])) == []


def test_an_error_comes_in_its_turn(pool):
    outcomes = pool.map(lambda n: 6 // n, [3, 2, 0, 1])
    assert [next(outcomes), next(outcomes)] == [2, 3]
    with pytest.raises(ZeroDivisionError):
        next(outcomes)


def test_a_lost_worker_costs_no_result(tmp_path):
    def square(n, marker=tmp_path / "died"):
        if n == 5 and not marker.exists():
            marker.touch()
            os._exit(1)
        return n * n

    with Pool(workers=2) as pool:
        assert list(pool.map(square, range(20))) == [n * n for n in range(20)]
    assert (tmp_path / "died").exists()


def test_a_task_that_always_kills_its_worker_is_reported():
    with Pool(workers=2) as pool, pytest.raises(InputError, match="lost 3 times"):
        list(pool.map(os._exit, [1]))


def test_the_time_limit_ends_running_tasks():
    with Pool(workers=2) as pool, pytest.raises(OutOfTime):
        list(pool.map(time.sleep, [3600] * 9, clock=Clock(0.3)))


def test_no_local_task_is_cancelled_before_its_worker_is_killed(monkeypatch):
    """loky's shutdown then fails in its own thread, and old versions never exit."""
    cancelled = []
    monkeypatch.setattr(Future, "cancel", lambda future: cancelled.append(future))
    with Pool(workers=2) as pool:
        outcomes = pool.map(time.sleep, [0, *[3600] * 9])
        next(outcomes)
        outcomes.close()
    assert not cancelled


def test_tasks_that_have_begun_on_a_cluster_stop_when_the_pool_closes(tmp_path):
    distributed = pytest.importorskip("distributed")

    def work(first):
        clock = Clock()
        if first:
            while not (tmp_path / "begun").exists():
                time.sleep(0.01)
            return
        (tmp_path / "begun").touch()
        while not clock.expired() and clock.elapsed() < 60:
            time.sleep(0.01)
        if clock.expired():
            (tmp_path / "stopped").touch()

    cluster = distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
    )
    with cluster:
        with Pool(scheduler=cluster.scheduler_address) as pool:
            next(pool.map(work, [True, False]))
        while any(worker.state.executing_count for worker in cluster.workers.values()):
            time.sleep(0.01)
    assert (tmp_path / "stopped").exists()


@posix
def test_the_first_workers_of_a_process_start_deaf_to_ctrl_c():
    script = """
import signal
from exactgame.parallel import Pool
def is_deaf(_):
    return signal.SIGINT in signal.pthread_sigmask(signal.SIG_BLOCK, [])
with Pool(workers=2) as pool:
    assert all(pool.map(is_deaf, range(4)))
"""
    subprocess.run([sys.executable, "-c", script], check=True)


SCRIPT = """
import os, time
from exactgame.parallel import Pool
print("started", flush=True)
def work(seconds):
    time.sleep(seconds)
    return os.getpid()
try:
    with Pool(workers=2) as pool:
        for worker in pool.map(work, [0, 3600, 3600, 3600]):
            print(worker, flush=True)
except KeyboardInterrupt:
    print("stopped")
"""


@posix
def test_a_script_needs_no_main_guard_and_stops_cleanly_on_ctrl_c(tmp_path):
    (script := tmp_path / "script.py").write_text(SCRIPT)
    with subprocess.Popen(
        [sys.executable, script],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stdout.readline() == "started\n"
        worker = int(process.stdout.readline())
        os.killpg(process.pid, signal.SIGINT)
        assert process.communicate(timeout=60) == ("stopped\n", "")
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"workers": 0}, "workers: expected a whole number of at least 1"),
        ({"workers": 10**6}, "past the limit"),
        ({"workers": 2, "scheduler": "127.0.0.1:1"}, "not both"),
        ({"scheduler": " "}, "expected HOST:PORT"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        Pool(**options)


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="pip install distributed"):
        list(Pool(scheduler="127.0.0.1:1").map(abs, [1]))


def test_an_absent_scheduler_is_reported(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(parallel, "CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:  # Bound and not listening, so nobody else has the port.
        reserved.bind(("127.0.0.1", 0))
        pool = Pool(scheduler=f"127.0.0.1:{reserved.getsockname()[1]}")
        with pytest.raises(InputError, match="cannot connect"):
            list(pool.map(abs, [1]))
