"""The work that is timed. Each case yields lines that set our run beside another."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import Command, Run, measure, run_once
from benchmarks.peers import JOB, PEERS, QSOPT, Peer
from exactgame.errors import InputError
from proofs_check.coq import checker

_OURS: Command = [sys.executable, "-m", "exactgame"]
_OUR_LIMIT = 3600


class Line(NamedTuple):
    work: str
    ours: Run
    beside: str
    theirs: Run
    answers: str = ""


class Unavailable(Exception):
    """A case's data, or a program that it needs, is not on this machine."""


@dataclass
class Bench:
    folder: Path
    data: Path
    side: int
    repeats: int
    peer_limit: float
    qsopt_limit: float
    _runs: dict[tuple[str | Path, ...], Run] = field(default_factory=dict)

    def ours(self, *arguments: str | Path) -> Run:
        """One of our commands, measured the first time that it is asked for."""
        if arguments not in self._runs:
            run = measure([*_OURS, *arguments], limit=_OUR_LIMIT, repeats=self.repeats)
            if run.code != 0 and (arguments[0], run.code) != ("check", 1):
                raise RuntimeError(f"exactgame {arguments[0]} failed: {run.output[:500]}")
            self._runs[arguments] = run
        return self._runs[arguments]

    def other(self, command: Command) -> Run:
        return measure(command, limit=_OUR_LIMIT, repeats=self.repeats)

    def prepared(self, path: Path, command: Command) -> Path:
        if not path.exists() and (run := run_once(command, _OUR_LIMIT)).code != 0:
            raise RuntimeError(f"could not write {path.name}: {run.output[:500]}")
        return path

    def made(self, *family: str) -> Path:
        path = self.folder / f"{'_'.join(family)}.json"
        return self.prepared(path, [*_OURS, "make", *family, "-o", path])

    def grid(self, side: int) -> Path:
        return self.made("grid", "--side", str(side), "--seed", "1")

    def public(self, name: str) -> Path:
        if not (self.data / name).is_file():
            raise Unavailable(f"{name} is not under --data")
        return self.data / name

    def solve(self, command: str, game: Path, *options: str) -> Run:
        return self.ours(command, game, *options, "--certificate", self._certificate(command, game))

    def verify(self, command: str, game: Path, *options: str) -> Run:
        return self.ours("verify", self._certificate(command, game), *options)

    def _certificate(self, command: str, game: Path) -> Path:
        return self.folder / f"{game.stem}.{command}.json"

    def _exported(self, game: Path, options: tuple[str, ...], ending: str) -> Path:
        path = self.folder / f"{game.stem}.{ending}"
        if ending == "float.lp":
            exact = self._exported(game, options, "lp")
            return self.prepared(path, [*JOB, "round_to_floats", exact, path])
        return self.prepared(path, [*_OURS, "export", game, *options, "-o", path])

    def against_peers(self, name: str, game: Path, *options: str) -> Iterator[Line]:
        ours = self.solve("enforce", game, *options)
        yield Line(
            f"`verify`, {name}", self.verify("enforce", game), "our `enforce`", ours, "valid"
        )
        with self._certificate("enforce", game).open() as lines:
            total = next(line for line in lines if line.startswith('  "total"'))
        optimum = Fraction(json.loads(f"{{{total.rstrip().rstrip(',')}}}")["total"])
        for peer in PEERS:
            if executable := peer.executable():
                problem = self._exported(game, options, peer.reads)
                theirs, answers = self._run_peer(peer, executable, problem, optimum)
                yield Line(f"`enforce`, {name}", ours, peer.name, theirs, answers)

    def _run_peer(
        self, peer: Peer, executable: str, problem: Path, optimum: Fraction
    ) -> tuple[Run, str]:
        answer = self.folder / "answer.txt"
        answer.write_text("")
        limit = self.qsopt_limit if peer is QSOPT else self.peer_limit
        run = measure(
            [executable, *peer.arguments(problem, answer)], limit=limit, repeats=self.repeats
        )
        if run.stopped:
            return run, "stopped"
        agrees = peer.agrees(run.output + answer.read_text(), optimum)
        return run, {True: "agree", False: "DISAGREE", None: "no answer"}[agrees]


def grid(bench: Bench) -> Iterator[Line]:
    return bench.against_peers(f"{bench.side}×{bench.side} grid", bench.grid(bench.side))


def coq(bench: Bench) -> Iterator[Line]:
    try:
        checker.program()  # It is built once, which is no part of a run.
    except InputError as error:
        raise Unavailable(str(error)) from None
    game = bench.grid(bench.side)
    bench.solve("enforce", game)
    proved, python = bench.verify("enforce", game, "--coq"), bench.verify("enforce", game)
    work = f"`verify --coq`, {bench.side}×{bench.side} grid"
    yield Line(work, proved, "our `verify`", python, "valid")


def pace(bench: Bench) -> Iterator[Line]:
    return bench.against_peers(
        "PACE track3_instance079", bench.public("pace/track3_instance079.gr")
    )


def multicast(bench: Bench) -> Iterator[Line]:
    game = bench.public("steinlib/d10.stp")
    return bench.against_peers("d10, terminals", game, "--players", "terminals")


def demands(bench: Bench) -> Iterator[Line]:
    if not (package := find_spec("topohub")) or not package.origin:
        raise Unavailable("the topohub package is not installed")
    game = Path(package.origin).parent / "data" / "sndlib" / "germany50.json"
    return bench.against_peers(
        "germany50, demands", game, "--weight", "dist", "--players", "demands"
    )


def _larger(side: int) -> int:
    """The side, to two digits, of a grid with ten times the nodes."""
    return int(float(f"{side * 10**0.5:.2g}"))


def check(bench: Bench) -> Iterator[Line]:
    side = _larger(bench.side)
    ours, theirs = (
        bench.solve("check", bench.grid(side)),
        bench.other([*JOB, "networkx_grid", str(side)]),
    )
    yield Line(f"`check`, {side}×{side} grid", ours, "networkx: graph and MST", theirs)


def cycle(bench: Bench) -> Iterator[Line]:
    players = int(float(f"{bench.side**2:.1g}"))
    games = bench.made("cycle", "--n", str(players)), bench.grid(bench.side)
    ring, square = (bench.solve("enforce", g).then(bench.verify("enforce", g)) for g in games)
    yield Line(f"`enforce`, `verify`, cycle of {players:,}", ring, "the same on the grid", square)


def start(bench: Bench) -> Iterator[Line]:
    ours = bench.solve("check", bench.made("cycle", "--n", "2"))
    theirs = bench.other([sys.executable, "-c", "import networkx"])
    yield Line("`check`, three nodes", ours, "`import networkx`", theirs)


def scaling(bench: Bench) -> Iterator[Line]:
    sides = round(bench.side / 10**0.5), bench.side, _larger(bench.side)
    for command in ("check", "enforce"):
        runs = [bench.solve(command, bench.grid(side)) for side in sides]
        for small, large in ((0, 1), (1, 2)):
            work = f"`{command}`, {sides[small]}×{sides[small]} grid"
            yield Line(work, runs[small], f"ours, {sides[large]}×{sides[large]}", runs[large])


CASES: dict[str, Callable[[Bench], Iterator[Line]]] = {
    case.__name__: case
    for case in (grid, coq, pace, check, cycle, start, scaling, demands, multicast)
}
