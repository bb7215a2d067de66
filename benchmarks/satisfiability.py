"""Theorem 12's games of SATLIB formulas, decided by the general all-or-nothing solver."""

from __future__ import annotations

import json
from collections.abc import Iterator
from pathlib import Path

from benchmarks.bench import Bench, Line
from benchmarks.measure import measure
from benchmarks.peers import PEERS

_FORMULAS = "uf20-01", "aim-50-1_6-yes1-1", "aim-50-1_6-no-1", "pret60_25"
_SOLVE = "--check", "--method", "solve", "--time-limit", "600"


def satisfiability(bench: Bench) -> Iterator[Line]:
    """The peer is z3, given the game's 0/1 program and the budget. It writes no proof."""
    z3 = next(peer for peer in PEERS if peer.name == "z3").executable()
    for name in _FORMULAS:
        formula = bench.public(f"cnf/{name}.cnf")
        certificate = bench.folder / f"{name}.reduce.json"
        ours = bench.ours("reduce", "sat", formula, *_SOLVE, "--certificate", certificate)
        verified = bench.ours("verify", certificate)
        yield Line(f"`verify`, {name}", verified, "our `reduce sat --check`", ours, "valid")
        if z3:
            claim = json.loads(certificate.read_text())["claim"]
            problem = _within_budget(bench, formula, claim["budget"])
            theirs = measure([z3, problem], limit=bench.peer_limit, repeats=bench.repeats)
            expected = "sat" if claim["within_budget"] else "unsat"
            answers = dict.fromkeys(["sat", "unsat"], "DISAGREE") | {expected: "agree"}
            verdict = answers.get(
                theirs.output.strip(), "stopped" if theirs.stopped else "no answer"
            )
            yield Line(f"`reduce sat --check`, {name}", ours, "z3", theirs, verdict)


def _within_budget(bench: Bench, formula: Path, budget: str) -> Path:
    """The exported program, with the budget in place of its objective."""
    game, problem = (bench.folder / f"{formula.stem}.{ending}" for ending in ("json", "smt2"))
    bench.ours("reduce", "sat", formula, "-o", game)
    bench.ours("export", game, "--all-or-nothing", "-o", problem)
    program, _ = problem.read_text().split("(minimize total)")
    problem.write_text(f"{program}(assert (<= total {budget}))\n(check-sat)\n")
    return problem


CASES = (satisfiability,)
