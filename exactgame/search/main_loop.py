"""A search from its options to its certified winner."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from exactgame.clock import Clock, OutOfTime, Progress
from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import InputWarning
from exactgame.formats.safe_writing import PathLike, descriptor_named, require_writable, write_game
from exactgame.model.game import Game, require_plain
from exactgame.model.numbers import abbreviated, whole_number
from exactgame.parallel import Pool
from exactgame.search import shapes
from exactgame.search.checkpoint import (
    SearchState,
    read_checkpoint,
    read_players,
    read_seed,
    write_checkpoint,
)
from exactgame.search.objectives import Candidate, Objective, objective_named
from exactgame.search.result import SearchResult, Stop, certified_winner, game_of

_SECONDS_BETWEEN_SAVES = 2.0
# A search that used all its time still needs a moment to certify what it found.
_SECONDS_TO_CERTIFY = 4.0


class NotSaved(InputError):
    """A search has its `result`, but one of its files could not be written."""

    result: SearchResult
    game_saved: bool


def search(
    objective: str,
    *,
    players: int | None = None,
    seed: int | None = None,
    steps: int | None = None,
    start: Game | None = None,
    checkpoint: PathLike | None = None,
    output: PathLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> SearchResult:
    """Hunt for a broadcast game that maximises "all-or-nothing", "subsidy" or "price-of-stability".

    The result depends on `players`, `seed` (default 0), `steps` and `start` alone. The search is
    saved in `checkpoint`, and resumed from it if it exists; `steps` is the total over all runs.
    `output` always holds the best game so far. At the time limit, or on Ctrl-C, the search stops
    and certifies what it has. If a file still cannot be written at the end, the `InputError`
    holds the answer as its `result`.

    >>> str(search("subsidy", players=2, steps=2, workers=1).ratio)
    '1/4'
    """
    clock, pool = Clock(time_limit, progress), Pool(workers=workers, scheduler=scheduler)
    chosen = objective_named(objective)
    total = None if steps is None else whole_number(steps, "steps")
    _require_files(checkpoint, output)
    state = _initial_state(chosen, players, seed, start, checkpoint)
    total = chosen.default_steps(state.players) if total is None else total
    saver = _Saver(state, checkpoint, output, clock)
    try:
        with clock.catching_interrupt(), pool, suppress(OutOfTime):
            _take_steps(state, total, pool, clock, saver)
    finally:
        saver.save()
    stopped_by: Stop = "interrupt" if clock.interrupted else "time-limit"
    last = Clock(max(clock.remaining(), _SECONDS_TO_CERTIFY))
    result = certified_winner(state, "steps" if state.steps >= total else stopped_by, last)
    saver.finish(result)
    return result


def _require_files(checkpoint: PathLike | None, output: PathLike | None) -> None:
    paths = [path for path in (checkpoint, output) if path is not None]
    for path in paths:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"expected the name of a file, got {quoted(path)}")
        require_writable(path)
    if len(set(map(os.path.realpath, paths))) < len(paths):
        raise InputError("the checkpoint and the game need different files")
    if checkpoint is not None and (checkpoint == "-" or not _is_plain(checkpoint)):
        raise InputError(f"checkpoint: {os.fspath(checkpoint)!r} is not a plain file")


def _is_plain(path: PathLike) -> bool:
    return not os.path.exists(path) or (os.path.isfile(path) and descriptor_named(path) is None)


def _initial_state(
    objective: Objective,
    players: int | None,
    seed: int | None,
    start: Game | None,
    checkpoint: PathLike | None,
) -> SearchState:
    """The saved search, which the other options must agree with, or a new one."""
    from exactgame.search.steps import estimated

    players = None if players is None else read_players(objective, players)
    seed = None if seed is None else read_seed(seed)
    saved = None
    if checkpoint is not None and os.path.isfile(checkpoint) and os.path.getsize(checkpoint):
        saved = read_checkpoint(checkpoint)
        players = players or saved.players
    given = None
    if start is not None:
        players = _players_with(objective, start, players)
        given = estimated(objective, *objective.start_from(start, players))
    if saved is not None:
        _require_same_search(saved, objective, players, seed, given)
        return saved
    if players is None:
        raise InputError("players: give their number, a starting game or an existing checkpoint")
    first = given or estimated(objective, shapes.path(players), (1,) * players)
    return SearchState(
        objective, players, seed or 0, given, parents=(given,) if given else (), best=[first]
    )


def _players_with(objective: Objective, start: Game, players: int | None) -> int:
    if isinstance(start, Game):
        require_plain(start, "start: the search")
    if not isinstance(start, Game) or start.root is None or start.directed:
        raise InputError("start: expected an undirected broadcast game")
    own, most = sum(size for *_, size in start.players), players or objective.most_players
    if own > most:
        raise InputError(f"start: the game has {abbreviated(own)} players, more than {most}")
    if not start.with_state().weight:
        raise InputError("start: its minimum spanning tree weighs 0, so it has no ratio")
    return players or read_players(objective, own)


def _require_same_search(
    saved: SearchState,
    objective: Objective,
    players: int | None,
    seed: int | None,
    start: Candidate | None,
) -> None:
    advice = "name another checkpoint to begin a new search"
    for name, then, now in (
        ("objective", saved.objective.name, objective.name),
        ("players", saved.players, players),
        ("seed", saved.seed, seed),
    ):
        if now not in (None, then):
            raise InputError(f"{name}: the saved search has {then}, not {now}; {advice}")
    if start is not None and (saved.start is None or saved.start[1:] != start[1:]):
        raise InputError(f"start: the saved search did not start from this game; {advice}")


def _take_steps(state: SearchState, total: int, pool: Pool, clock: Clock, saver: _Saver) -> None:
    from exactgame.search.steps import Task, take_step

    # Workers are stopped from outside. A step in this process has to watch the clock itself.
    step = partial(take_step, clock=clock if pool.in_process else None)
    while state.steps < total:
        settings = state.objective.name, state.players, state.seed
        numbers = range(state.steps, min(total, state.round_end()))
        tasks = [Task(*settings, number, state.parents) for number in numbers]
        for found in pool.map(step, tasks, clock=clock):
            state.record(found)
            saver.save_if_due()
            clock.report(f"step {state.steps:,} of {total:,}", state.best[0].estimate)


class _Saver:
    """A write that fails is tried again at the next save, and the search goes on meanwhile."""

    def __init__(
        self, state: SearchState, checkpoint: PathLike | None, output: PathLike | None, clock: Clock
    ) -> None:
        self._state, self._checkpoint, self._output, self._clock = state, checkpoint, output, clock
        self._saved_steps = state.steps
        self._due = 0.0
        self._failures: dict[PathLike, str] = {}

    def save_if_due(self) -> None:
        if self._clock.elapsed() >= self._due:
            known = set(self._failures)
            self.save()
            for path in self._failures.keys() - known:
                warnings.warn(f"{self._failures[path]}; the search goes on", InputWarning, 1)

    def save(self) -> None:
        state, output = self._state, self._output
        self._due = self._clock.elapsed() + _SECONDS_BETWEEN_SAVES
        self._write(self._checkpoint, partial(write_checkpoint, state))
        # A run that fails before its first step leaves an older game in place. A pipe cannot take
        # back a game, so it gets only the last.
        if output is not None and _is_plain(output) and state.steps > self._saved_steps:
            self._saved_steps = state.steps
            self._write(output, partial(write_game, game_of(state, state.best[0])))

    def finish(self, result: SearchResult) -> None:
        self._write(self._output, partial(write_game, result.game))
        if self._failures:
            failure = NotSaved("; ".join(self._failures.values()))
            failure.result = result
            failure.game_saved = self._output is not None and self._output not in self._failures
            raise failure

    def _write(self, path: PathLike | None, write: Callable[[PathLike], None]) -> None:
        if path is not None:
            try:
                write(path)
                self._failures.pop(path, None)
            except InputError as error:
                self._failures[path] = str(error)
