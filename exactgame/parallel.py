"""An ordered parallel map, on this machine's cores or on a Dask cluster.

Results come back in the order of the items, so they never depend on who computed them. Local
workers are loky's: fresh interpreters on every platform, which do not run the user's script again
and which accept lambdas and functions defined in a notebook.
"""

import logging
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, wait
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any, Self, TypeVar

import exactgame
from exactgame.clock import Clock, expiring_when
from exactgame.errors import InputError, quoted
from exactgame.model.numbers import whole_number

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

MAX_WORKERS = 4096
CONNECT_SECONDS = 10
_ATTEMPTS = 3
_TASKS_PER_WORKER = 3
_POLL_SECONDS = 0.1
# Every core already has a worker, so numpy's own threads would only compete.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Pool:
    """Where tasks run: `workers` processes (default: one a core), or the cluster at `scheduler`.

    With `workers=1` they run in this process. Nothing starts before the first `map`.

    >>> with Pool(workers=1) as pool:
    ...     list(pool.map(abs, [-2, 1]))
    [2, 1]
    """

    def __init__(self, *, workers: int | None = None, scheduler: str | None = None) -> None:
        if workers is not None and scheduler is not None:
            raise InputError("give workers or a scheduler, not both: a cluster has its own workers")
        if scheduler is not None and not (isinstance(scheduler, str) and scheduler.strip()):
            raise InputError(f"scheduler: expected HOST:PORT, got {quoted(scheduler)}")
        self._size = _cores() if workers is None else whole_number(workers, "workers", least=1)
        if self._size > MAX_WORKERS:
            raise InputError(f"workers: {quoted(workers)} is past the limit of {MAX_WORKERS:,}")
        self._scheduler = scheduler
        self._client: Any = None
        self._executor: Any = None

    @property
    def in_process(self) -> bool:
        return self._scheduler is None and self._size == 1

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """End local workers at once, or leave the cluster, where the clocks of our tasks expire."""
        executor, client = self._executor, self._client
        self._executor = self._client = None
        if client is not None:
            _leave(client)
        elif executor is not None:
            executor.shutdown(kill_workers=True)

    def map(
        self,
        function: Callable[[Item], Outcome],
        items: Iterable[Item],
        *,
        clock: Clock | None = None,
    ) -> Iterator[Outcome]:
        """`function` of each item, in order. Items are read only a few ahead of the results.

        A task whose worker is lost runs again, so it must have no side effects. An exception of
        `function` is raised in its turn. When `clock` expires, this raises `OutOfTime`.
        """
        clock = clock or Clock()
        if self.in_process:
            for item in items:
                clock.check()
                yield function(item)
            return
        waiting = iter(items)
        running: deque[tuple[Item, Future[Outcome]]] = deque()
        try:
            while True:
                clock.check()
                self._open()
                for item in islice(waiting, max(0, _TASKS_PER_WORKER * self._size - len(running))):
                    running.append((item, self._submit(function, item)))
                if not running:
                    return
                yield self._first_outcome(function, running, clock)
        finally:
            # loky fails on a cancelled future when it kills its workers, so `close` ends those.
            if self._client is not None:
                for _, future in running:
                    future.cancel()

    def _first_outcome(
        self,
        function: Callable[[Item], Outcome],
        running: deque[tuple[Item, Future[Outcome]]],
        clock: Clock,
    ) -> Outcome:
        for _ in range(_ATTEMPTS):
            while not running[0][1].done():
                clock.check()
                self._require_connection()
                wait([running[0][1]], timeout=_POLL_SECONDS)
            if not _was_lost(running[0][1]):
                return running.popleft()[1].result()
            self._require_connection()
            if self._client is None:  # One lost process breaks a local executor for good.
                self.close()
                self._open()
            for at, (item, future) in enumerate(list(running)):
                if _was_lost(future):
                    running[at] = (item, self._submit(function, item))
        raise InputError(
            f"workers were lost {_ATTEMPTS} times in a row; they may be short of memory, "
            "or unable to import the task's code. Try one worker, which runs in this process"
        )

    def _open(self) -> None:
        if self._executor is not None:
            return
        if self._scheduler is None:
            self._executor = _local_executor(self._size)
        else:
            self._client = _connect(self._scheduler)
            self._size = max(2, sum(self._client.nthreads().values()))
            self._executor = self._client.get_executor(pure=False)

    def _submit(self, function: Callable[[Item], Outcome], item: Item) -> Future[Outcome]:
        executor: Executor = self._executor
        try:
            with _interrupt_held_back():
                if self._client is not None:
                    # Sealed, as Dask would take a tuple that starts with a function for a task.
                    return executor.submit(partial(_run_until_cancelled, function, item))
                return executor.submit(function, item)
        except BrokenExecutor as error:
            lost: Future[Outcome] = Future()
            lost.set_exception(error)
            return lost

    def _require_connection(self) -> None:
        if self._client is not None and self._client.status != "running":
            raise InputError(f"scheduler: the connection to {quoted(self._scheduler)} was lost")


def _run_until_cancelled(function: Callable[[Item], Outcome], item: Item) -> Outcome:
    """Dask cannot stop a task that has begun, but it marks one that no client waits for."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    with expiring_when(lambda: task is None or task.state == "cancelled"):
        return function(item)


def _was_lost(future: Future[Any]) -> bool:
    if not future.done():
        return False
    if future.cancelled():
        return True
    error = future.exception()
    # Dask's own error is known by name, as Dask may not be installed.
    killed = type(error).__name__ in ("KilledWorker", "ShutdownExecutorError")
    return killed or isinstance(error, BrokenExecutor | CancelledError)


def _cores() -> int:
    """The cores that this process may use, which a container can make fewer than the machine's."""
    from loky import cpu_count

    return int(cpu_count())


def _local_executor(workers: int) -> Any:
    from multiprocessing import resource_tracker

    from loky import ProcessPoolExecutor

    if os.name == "posix":  # Starting it lets Ctrl-C through, so that must not wait for `submit`.
        resource_tracker.ensure_running()
    return ProcessPoolExecutor(
        workers, initializer=_prepare_worker, initargs=(os.getpid(),), env=_ONE_THREAD
    )


@contextmanager
def _interrupt_held_back() -> Iterator[None]:
    """Workers started now inherit the mask, so an early Ctrl-C cannot make them print a trace."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _prepare_worker(parent: int) -> None:
    # A terminal sends Ctrl-C to the workers too. Their parent decides when they stop.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=_end_with_parent, args=(parent,), daemon=True).start()


def _end_with_parent(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(1)
    os._exit(1)


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError("scheduler: Dask is missing; pip install distributed") from None
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TypeError) as error:
        raise InputError(f"scheduler: cannot connect to {quoted(address)}: {error}") from None
    try:
        _require_same_release(client)
    except InputError:
        client.close()
        raise
    return client


def _leave(client: Any) -> None:
    # Closing cancels any attempt to reconnect, which Dask would log with a long trace.
    log = logging.getLogger("distributed.client")
    was_disabled, log.disabled = log.disabled, True
    try:
        client.close()
    finally:
        log.disabled = was_disabled


def _require_same_release(client: Any) -> None:
    def release() -> str:  # A local function travels by value, so it runs without this package.
        try:
            return f"exactgame {__import__('exactgame').__version__}"
        except ImportError:
            return "no exactgame"

    needed = f"exactgame {exactgame.__version__}"
    for worker, found in client.run(release, on_error="ignore").items():
        if found != needed:
            raise InputError(f"scheduler: the worker at {worker} has {found}, and needs {needed}")
