"""Spreading tasks over this process, local workers or a cluster, with the same results."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from exactgame.clock import Clock, OutOfTime
from exactgame.parallel import Pool

Job = TypeVar("Job")
Answer = TypeVar("Answer")

_SECONDS_BEFORE_WORKERS = 1.5
_SHARES_ON_A_CLUSTER = 16


class Work(NamedTuple, Generic[Job, Answer]):
    """`run(job, start, step, clock)` does one share of a job; `merge` joins the shares."""

    run: Callable[[Job, int, int, Clock], Answer]
    divisible: Callable[[Job], bool]
    merge: Callable[[Sequence[Answer]], Answer]
    note: Callable[[Job], str]


class Workers:
    """With neither argument, a run that proves short stays in this process."""

    def __init__(self, workers: int | None, scheduler: str | None) -> None:
        self._pool = Pool(workers=workers, scheduler=scheduler)
        self._automatic = workers is None and scheduler is None
        self._shares = _SHARES_ON_A_CLUSTER if scheduler else int(workers or os.cpu_count() or 1)

    def answers(
        self, work: Work[Job, Answer], jobs: Sequence[Job], clock: Clock, *, portable: bool
    ) -> list[Answer]:
        """The answers in order; when the clock expires, those so far."""
        found: list[Answer] = []
        alone = not portable or self._shares == 1
        trial = min(clock.remaining(), _SECONDS_BEFORE_WORKERS)
        try:
            if alone or self._automatic:
                self._here(work, jobs, clock if alone else Clock(trial), found)
        except OutOfTime:
            pass
        try:
            if not alone:
                with self._pool:
                    for answer in self._spread(work, jobs[len(found) :], clock):
                        found.append(answer)
        except OutOfTime:
            pass
        return found

    @staticmethod
    def _here(
        work: Work[Job, Answer], jobs: Sequence[Job], clock: Clock, found: list[Answer]
    ) -> None:
        for job in jobs:
            clock.check()
            clock.report(work.note(job))
            found.append(work.run(job, 0, 1, clock))

    def _spread(
        self, work: Work[Job, Answer], jobs: Sequence[Job], clock: Clock
    ) -> Iterator[Answer]:
        steps = [self._shares if work.divisible(job) else 1 for job in jobs]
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
