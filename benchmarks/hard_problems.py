"""NP-hard questions that are solved to the end, and the checks of the paper."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.bench import Bench, Line

_EXAMPLES = Path(__file__).parents[1] / "examples"


def _certified(bench: Bench, work: str, *arguments: str | Path) -> Line:
    certificate = bench.folder / f"{work}.json"
    solved = bench.ours(*arguments, "--certificate", certificate)
    return Line(work, solved, "our `verify`", bench.ours("verify", certificate), "valid")


def all_or_nothing(bench: Bench) -> Iterator[Line]:
    games = {
        "path of 200": bench.made("all-or-nothing-path", "--n", "200"),
        "32×32 grid": bench.grid(32),
        "d10": bench.public("steinlib/d10.stp"),
        "track1_instance015": bench.public("pace/track1_instance015.gr"),
    }
    for name, game in games.items():
        work = f"`enforce --all-or-nothing`, {name}"
        yield _certified(bench, work, "enforce", game, "--all-or-nothing")


def independent_set(bench: Bench) -> Iterator[Line]:
    arguments = "reduce", "independent-set", _EXAMPLES / "petersen.edges", "--check"
    yield _certified(bench, "`reduce independent-set --check`, Petersen", *arguments)


def paper(bench: Bench) -> Iterator[Line]:
    proofs = bench.folder / "proofs"
    proved = bench.ours("prove", "--proofs", proofs, "--report", bench.folder / "report.html")
    first, *others = (bench.ours("verify", proof) for proof in sorted(proofs.iterdir()))
    for other in others:
        first = first.then(other)
    yield Line("`prove --proofs --report`", proved, "our `verify` on every proof", first, "valid")


CASES = all_or_nothing, independent_set, paper
