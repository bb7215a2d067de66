"""Spreading tasks over this process, local workers or a cluster, with the same results."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Generic, NamedTuple, TypeVar

from exactgame.clock import Clock, OutOfTime
from exactgame.parallel import Pool

Job = TypeVar("Job")
Answer = TypeVar("Answer")

_SECONDS_BEFORE_WORKERS = 1.5
_SHARDS_ON_A_CLUSTER = 16


class Work(NamedTuple, Generic[Job, Answer]):
    """`run(job, start, step, clock)` does one shard of a job; `merge` joins the shards."""

    run: Callable[[Job, int, int, Clock], Answer]
    divisible: Callable[[Job], bool]
    merge: Callable[[Sequence[Answer]], Answer]
    note: Callable[[Job], str]


class Workers:
    """With neither argument, a run that proves short stays in this process."""

    def __init__(self, workers: int | None, scheduler: str | None) -> None:
        self._pool = Pool(workers=workers, scheduler=scheduler)
        self._automatic = workers is None and scheduler is None
        self._shards = _SHARDS_ON_A_CLUSTER if scheduler else int(workers or os.cpu_count() or 1)

    def answers(
        self, work: Work[Job, Answer], jobs: Sequence[Job], clock: Clock, *, portable: bool
    ) -> list[Answer]:
        """The answers in order; when the clock expires, those so far."""
        found: list[Answer] = []
        alone = not portable or self._shards == 1
        trial = min(clock.remaining(), _SECONDS_BEFORE_WORKERS)
        if alone or self._automatic:
            here = clock if alone else Clock(trial)
            with suppress(OutOfTime):
                for job in jobs:
                    here.check()
                    here.report(work.note(job))
                    found.append(work.run(job, 0, 1, here))
        if not alone:
            with suppress(OutOfTime), self._pool:
                for answer in self._spread(work, jobs[len(found) :], clock):
                    found.append(answer)
        return found

    def _spread(
        self, work: Work[Job, Answer], jobs: Sequence[Job], clock: Clock
    ) -> Iterator[Answer]:
        steps = [self._shards if work.divisible(job) else 1 for job in jobs]
        tasks = (
            (work.run, job, start, step, clock.remaining())
            for job, step in zip(jobs, steps, strict=True)
            for start in range(step)
        )
        parts = self._pool.map(_perform, tasks, clock=clock)
        for job, step in zip(jobs, steps, strict=True):
            clock.report(work.note(job))
            yield work.merge([next(parts) for _ in range(step)])


def _perform(task: tuple[Callable[[Job, int, int, Clock], Answer], Job, int, int, float]) -> Answer:
    run, job, start, step, seconds = task
    return run(job, start, step, Clock(seconds))
