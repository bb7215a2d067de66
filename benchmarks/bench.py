"""Timing our commands and the peers. A case yields lines that set our run beside another."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import Command, Run, measure, run_once
from benchmarks.peers import JOB, PEERS, QSOPT, Peer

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
