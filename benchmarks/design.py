"""What `design` reaches in a fixed time, on games that are too large for it to finish."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

from benchmarks.bench import Bench, Line
from benchmarks.measure import Run, run_once

_SIDE, _GRID_SECONDS, _STEINLIB_SECONDS = 40, 20, 120


def _design(bench: Bench, game: Path, seconds: int, *options: str) -> tuple[Run, Run, Any]:
    """The run, that of `verify` on its certificate, and the claim that this confirms."""
    certificate = bench.folder / f"{game.stem}.design{len(options)}.json"
    limited = [*options, f"--time-limit={seconds}", f"--certificate={certificate}"]
    run = run_once([sys.executable, "-m", "exactgame", "design", game, *limited], 10 * seconds)
    if run.code not in (0, 3):
        raise RuntimeError(f"exactgame design failed: {run.output[:500]}")
    return run, bench.ours("verify", certificate), json.loads(certificate.read_text())["claim"]


def design_grid(bench: Bench) -> Iterator[Line]:
    """The gap lies between the best design found without a budget and the MST."""
    game = bench.grid(_SIDE)
    needed = Fraction(json.loads(bench.ours("enforce", game, "--json").output)["total"])
    free_run, _, free = _design(bench, game, _GRID_SECONDS)
    run, _, paid = _design(bench, game, _GRID_SECONDS, f"--budget={needed / 2}")
    top, reached, lightest = map(Fraction, (free["weight"], paid["weight"], paid["optimum"]))
    closed = float((top - reached) / (top - lightest))
    yield Line(
        f"`design`, half the MST's subsidy, {_SIDE}×{_SIDE} grid",
        run,
        "ours, no budget",
        free_run,
        f"{reached} closes {closed:.0%} of the gap from {top} to {lightest}",
    )


def design_steinlib(bench: Bench) -> Iterator[Line]:
    run, verified, claim = _design(bench, bench.public("steinlib/c01.stp"), _STEINLIB_SECONDS)
    answer = f"{claim['status']}: {claim['lower_bound']} to {claim['weight']}"
    yield Line("`design`, c01, broadcast", run, "our `verify`", verified, answer)


CASES = design_grid, design_steinlib
