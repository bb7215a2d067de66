"""Build the game of one of the paper's reductions, and print it or save it with -o.

--check solves the source problem and the game apart. Exit code 0 if the answers agree, whether
both are yes or both are no; 1 if they differ; 3 if that is not established.

Every game is first held against the paper's definition of its graph. A mismatch would be a fault
of exactgame: nothing is written, and the exit code is 70. --coq also holds it against the game
that the theorem is about in Coq, and exits 3 if that comparison is not made.
"""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from exactgame import constructions
from exactgame.cli import output
from exactgame.cli.commands.make import add_output_option, deliver_game
from exactgame.cli.file_options import may_be_standard_output
from exactgame.clock import Clock, OutOfTime, Overtime, cut_short
from exactgame.constructions.reductions.comparison import METHODS
from exactgame.constructions.reductions.decision_problems import Reduction
from exactgame.errors import InputError
from exactgame.formats import problems
from exactgame.formats.safe_writing import write_game
from exactgame.model.game import Json

if TYPE_CHECKING:
    from proofs_check.coq.comparison import CoqComparison

EXAMPLES = """\
  exactgame reduce bin-packing examples/six_items.txt --bins 2 -o packing.json
  exactgame reduce independent-set examples/k4.g6 --delta 1/20 --check
  exactgame reduce sat examples/unsat_3sat4.cnf --check --certificate c.json
  exactgame reduce sat --help
"""


def configure(parser: argparse.ArgumentParser) -> None:
    sources = parser.add_subparsers(dest="problem", metavar="PROBLEM", required=True)

    def add_problem(name: str, summary: str, file: str) -> argparse.ArgumentParser:
        problem = sources.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        problem.add_argument("file", metavar="FILE", help=f"{file}, or - for standard input")
        return problem

    packing = add_problem(
        "bin-packing",
        "Theorem 3: is a minimum spanning tree an equilibrium?",
        "the item count, the capacity and the sizes; an OR-Library file",
    )
    packing.add_argument(
        "--bins",
        metavar="K",
        help="default: the file's best known number, else the fewest that hold the total size",
    )
    graph = add_problem(
        "independent-set",
        "Theorem 5: the price of stability",
        "a cubic graph as graph6, sparse6, DIMACS, GML, GraphML or an edge list",
    )
    graph.add_argument("--delta", metavar="D", default="1/12", help="in (0, 1/12] (default: 1/12)")
    for problem in (packing, graph):
        problem.add_argument(
            "--instance",
            "--index",
            metavar="N",
            help="one of the file's several, by number from 1 or by name",
        )
    sat = add_problem("sat", "Theorem 12: all-or-nothing enforcement", "any DIMACS CNF formula")
    sat.add_argument("--heavy", metavar="K", help="the paper's K (default: 1000 for each clause)")
    sat.add_argument(
        "--labels",
        choices=("lowest", "highest"),
        default="lowest",
        help="the free label that a variable takes; highest gives shorter numbers",
    )
    for problem in (packing, graph, sat):
        _add_shared_options(problem)


def _add_shared_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--encoding", metavar="NAME", help="the file's code page, if not Unicode")
    add_output_option(parser)
    parser.add_argument("--check", action="store_true", help="solve both sides and compare")
    parser.add_argument(
        "--method",
        choices=METHODS,
        help="solve the game, or map the source's solution to it (default: auto)",
    )
    parser.add_argument(
        "--coq", action="store_true", help="compare the game with the construction proved in Coq"
    )
    output.add_solver_options(parser)
    output.add_time_limit_option(parser, "45; 20 for a large game; 120 more for --coq")


def run(options: argparse.Namespace) -> int:
    _check_options(options)
    reduction, time_left = _built(options, _read_source(options))
    coq = _compare_with_coq(options, reduction)
    if options.check:
        code = _check(options, reduction, coq, time_left)
    else:
        code = _deliver(options, reduction, _facts(reduction), coq)
    return output.UNDECIDED if code == output.YES and coq is not None and not coq else code


def _compare_with_coq(options: argparse.Namespace, reduction: Reduction) -> CoqComparison | None:
    if not options.coq:
        return None
    from proofs_check.coq.comparison import compare_with_coq

    return compare_with_coq(reduction, time_limit=options.time_limit)


def _deliver(
    options: argparse.Namespace, reduction: Reduction, facts: Json, coq: CoqComparison | None
) -> int:
    deliver_game(options, reduction.game, facts | _coq_json(coq))
    if coq is not None and not (options.json and options.output):
        game_is_printed = options.output is None or may_be_standard_output(options.output)
        print(coq, file=sys.stderr if game_is_printed else sys.stdout)
    return output.YES


def _coq_json(coq: CoqComparison | None) -> Json:
    return {} if coq is None else {"coq": coq.to_json()}


def _check(
    options: argparse.Namespace,
    reduction: Reduction,
    coq: CoqComparison | None,
    time_left: float | None,
) -> int:
    if options.output:
        write_game(reduction.game, options.output)
    with output.progress_line() as progress:
        result = constructions.check_reduction(
            reduction,
            method=options.method or "auto",
            time_limit=time_left,
            progress=progress,
        )
    saves = []
    if result.game_result is not None:
        saves = output.certificate_saves(options, result.game_result)
    elif options.certificate:
        print("exactgame: no certificate written: there was no solution to map", file=sys.stderr)
    words = str(result) if coq is None else f"{result}\n{coq}"
    answer = json.dumps(result.to_json() | _coq_json(coq)) if options.json else words
    output.save_and_show(saves, lambda: print(answer))
    return {True: output.YES, False: output.NO, None: output.UNDECIDED}[result.agree]


def _check_options(options: argparse.Namespace) -> None:
    for name in ("certificate", "method"):
        if getattr(options, name) is not None and not options.check:
            raise InputError(f"--{name} needs --check")
    if options.time_limit is not None and not (options.check or options.coq):
        raise InputError("--time-limit needs --check or --coq")


def _read_source(options: argparse.Namespace) -> Callable[[], Reduction]:
    """Read the file, and give the function that builds its reduction."""
    path, encoding = options.file, options.encoding
    if options.problem == "sat":
        formula = problems.read_cnf(path, encoding=encoding)
        return partial(
            constructions.reduce_sat, formula, heavy=options.heavy, labels=options.labels
        )
    if options.problem == "bin-packing":
        items = problems.read_bin_packing(
            path, bins=options.bins, instance=options.instance, encoding=encoding
        )
        return partial(constructions.reduce_bin_packing, items)
    graph = problems.read_cubic_graph(path, instance=options.instance, encoding=encoding)
    return partial(constructions.reduce_independent_set, graph, delta=options.delta)


def _built(
    options: argparse.Namespace, build: Callable[[], Reduction]
) -> tuple[Reduction, float | None]:
    """Also the time left to check it. A build spends the overtime first, and then the limit.

    A game that is to be written is built to the end, and leaves the whole limit.
    """
    clock = Overtime(Clock(limit := options.time_limit))
    if not options.check or limit is None or options.output:
        return build(), limit
    try:
        return cut_short(build, clock), min(limit, clock.remaining())
    except OutOfTime:
        if options.json:  # There is no result to show, but a script still expects its object.
            keys = "source_answer", "game_answer", "agree", "method", "solution", "mapped_back"
            left_open = dict.fromkeys((*keys, "coq") if options.coq else keys)
            print(json.dumps(left_open | {"lower_bound_only": False}))
        raise TimeoutError("the time limit came before the game was built") from None


def _facts(reduction: Reduction) -> Json:
    """The numbers that complete the reduction's decision problem."""
    if isinstance(reduction, constructions.SatReduction):
        return {"budget": str(reduction.budget), "heavy": str(reduction.heavy)}
    if isinstance(reduction, constructions.BinPackingReduction):
        return {"max_weight": str(reduction.max_weight)}
    return {"delta": str(reduction.delta)}
