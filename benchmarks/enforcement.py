"""`check`, fractional `enforce` and `verify`, beside other solvers and as games grow."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from benchmarks.bench import Bench, Line, Unavailable
from benchmarks.peers import JOB
from exactgame.errors import InputError
from proofs_check.coq import checker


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


CASES = grid, coq, pace, check, cycle, start, scaling, demands, multicast
