"""Run exactgame beside each peer, compare the answers, and print a Markdown table.

Exits with 1 if a peer's answer differs from ours. Needs Linux or macOS.
"""

from __future__ import annotations

import argparse
import os
import platform
import sys
import tempfile
from pathlib import Path

from benchmarks import design, enforcement, hard_problems, large_games, satisfiability
from benchmarks.bench import Bench, Line, Unavailable
from benchmarks.peers import PEERS

CASES = {
    case.__name__: case
    for module in (enforcement, large_games, satisfiability, design, hard_problems)
    for case in module.CASES
}
_HEADER = """\
| Work | Ours | Beside | Theirs | Time ratio | Memory ratio | Answers |
| --- | --- | --- | --- | --- | --- | --- |"""


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("--only", nargs="+", choices=CASES, default=list(CASES), help="the cases to run")
    add("--data", type=Path, default=Path(), help="a folder holding cnf/, pace/ and steinlib/")
    add("--side", type=int, default=316, help="the main grid's side; other sizes follow from it")
    add("--repeats", type=int, default=3, help="runs of each short command; the median is shown")
    add("--qsopt-limit", type=float, default=600, help="seconds before QSopt_ex is stopped")
    add("--peer-limit", type=float, default=60, help="seconds before any other peer is stopped")
    return parser.parse_args()


def _row(line: Line) -> str:
    ours, theirs = line.ours, line.theirs
    over = "over " if theirs.stopped or line.answers == "no answer" else ""
    cells = [
        line.work,
        f"{ours.seconds:.3g} s, {ours.megabytes:.0f} MB",
        line.beside,
        f"{over}{theirs.seconds:.3g} s, {theirs.megabytes:.0f} MB",
        f"{over}{theirs.seconds / ours.seconds:.3g}",
        f"{over}{theirs.megabytes / ours.megabytes:.3g}",
        line.answers,
    ]
    return f"| {' | '.join(cells)} |"


def main() -> int:
    options = _options()
    sys.set_int_max_str_digits(0)
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}.")
    print("Ratios are theirs divided by ours.\n", _HEADER, sep="\n", flush=True)
    left_out = [f"{peer.name}: not on the PATH" for peer in PEERS if not peer.executable()]
    disagreed = False
    with tempfile.TemporaryDirectory() as folder:
        limits = options.peer_limit, options.qsopt_limit
        bench = Bench(Path(folder), options.data, options.side, options.repeats, *limits)
        for name in options.only:
            try:
                for line in CASES[name](bench):
                    print(_row(line), flush=True)
                    disagreed |= line.answers == "DISAGREE"
            except Unavailable as reason:
                left_out.append(f"{name}: {reason}")
    for note in left_out:
        print(f"\nLeft out, {note}.")
    return int(disagreed)


if __name__ == "__main__":
    sys.exit(main())
