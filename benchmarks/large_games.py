"""Large multicast trees, runs that are stopped at once, and dynamics.

No peer takes these: the compact LPs of the multicast games have over 20 million rows, and no other
exact program follows best responses. So each stands beside our own nearest work.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from benchmarks.bench import Bench, Line
from benchmarks.measure import Run

_UNDECIDED = 3


def _solved_and_verified(bench: Bench, command: str, game: Path, *options: str) -> tuple[Run, Run]:
    certificate = bench.folder / f"{game.stem}.{command}{''.join(options)}.large.json"
    solved = bench.ours(command, game, *options, "--certificate", certificate)
    return solved, bench.ours("verify", certificate)


def terminals(bench: Bench) -> Iterator[Line]:
    for name in ("track3_instance079", "track2_instance198"):
        game = bench.public(f"pace/{name}.gr")
        solved, verified = _solved_and_verified(bench, "enforce", game, "--players", "terminals")
        broadcast = bench.solve("enforce", game)
        yield Line(f"`enforce`, {name}, terminals", solved, "the broadcast game", broadcast)
        yield Line(f"`verify`, {name}, terminals", verified, "our `enforce`", solved, "valid")


def stopped(bench: Bench) -> Iterator[Line]:
    side = round(bench.side / 2**0.5)
    game = bench.grid(side)
    for options in ((), ("--all-or-nothing",)):
        arguments = "enforce", *options, "--time-limit", "0"
        run = bench.other([sys.executable, "-m", "exactgame", *arguments, game, "--json"])
        if run.code not in (0, _UNDECIDED):
            raise RuntimeError(f"exactgame enforce failed: {run.output[:500]}")
        answer, _ = json.JSONDecoder().raw_decode(run.output, run.output.index("{"))
        share = Fraction(answer["total"]) / Fraction(answer["weight"])
        work = f"`{' '.join(arguments)}`, {side}×{side} grid"
        checked = bench.solve("check", game)
        yield Line(work, run, "our `check`", checked, f"{float(share):.3f} of the weight")


def dynamics(bench: Bench) -> Iterator[Line]:
    for side in sorted({min(bench.side, 60), min(bench.side, 100)}):
        solved, verified = _solved_and_verified(bench, "dynamics", bench.grid(side))
        yield Line(f"`dynamics`, {side}×{side} grid", solved, "our `verify`", verified, "valid")


CASES = terminals, stopped, dynamics
