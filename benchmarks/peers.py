"""Other solvers: how each is run on our exported program, and whether it finds our optimum."""

from __future__ import annotations

import os
import re
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from benchmarks.measure import Command

JOB: Command = [sys.executable, "-m", "benchmarks.jobs"]


@dataclass(frozen=True)
class Peer:
    """`agrees` compares what the peer printed and wrote with our optimum; None is no answer."""

    name: str
    program: str
    reads: str
    arguments: Callable[[Path, Path], Command]
    agrees: Callable[[str, Fraction], bool | None]

    def executable(self) -> str | None:
        beside_python = shutil.which(self.program, path=Path(sys.executable).parent)
        return shutil.which(self.program) or beside_python


def _qsopt_agrees(output: str, optimum: Fraction) -> bool | None:
    """QSopt_ex cuts its lines at about 4,096 characters, so a longer value is compared that far."""
    if not (match := re.search(r"Value = ([0-9/]+)", output)):
        return None
    return match[1] == str(optimum) or (len(match[1]) > 4000 and str(optimum).startswith(match[1]))


def _z3_agrees(output: str, optimum: Fraction) -> bool | None:
    match = re.search(r"^sat\s.*\(total\s+(?:\(/\s+)?(\d+)(?:\.0)?(?:\s+(\d+))?", output, re.S)
    return match and Fraction(int(match[1]), int(match[2] or 1)) == optimum


def _highs_agrees(output: str, optimum: Fraction) -> bool | None:
    match = re.search(r"optimum (\S+)", output)
    return match and abs(Fraction(match[1]) - optimum) <= (1 + optimum) / 10**6


def _subsidies_agree(output: str, optimum: Fraction) -> bool | None:
    if not re.search(r"problem is solved \[optimal", output):
        return None
    return sum(map(Fraction, re.findall(r"^b\d+\s+([0-9/]+)", output, re.M))) == optimum


def _qsopt(problem: Path, answer: Path) -> Command:
    """By default it allows itself 4 GB, too little for the compact LP."""
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") * 3 // 4
    return ["-m", str(memory), "-L", "-O", answer, problem]


def _soplex(problem: Path, answer: Path) -> Command:
    exact = ["--readmode=1", "--solvemode=2", "--int:syncmode=1", "--int:checkmode=2", "-f0", "-o0"]
    return [*exact, f"-X={answer}", problem]


def _scip(problem: Path, answer: Path) -> Command:
    script = f"set exact enable TRUE read {problem} optimize write solution {answer} quit"
    return ["-c", script]


QSOPT = Peer("QSopt_ex", "esolver", "lp", _qsopt, _qsopt_agrees)
PEERS = [
    QSOPT,
    Peer("SoPlex, exact", "soplex", "lp", _soplex, _subsidies_agree),
    Peer("SCIP, exact", "scip", "lp", _scip, _subsidies_agree),
    Peer("z3", "z3", "smt2", lambda problem, _: [problem], _z3_agrees),
    Peer(
        "HiGHS, floats",
        sys.executable,
        "float.lp",
        lambda lp, _: [*JOB[1:], "highs", lp],
        _highs_agrees,
    ),
]
