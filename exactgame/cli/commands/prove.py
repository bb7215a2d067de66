"""Check the paper's statements, or the claims in your own Python file.

Without arguments it prints a table of all statements and the errata. With ids or files it prints
each claim with its cases and exact margins. Exit code 0 if every verdict is the expected one, 1 if
not, and 3 if some claim is undecided. --coq also checks the theorems that prove the statements for
all sizes in Coq; the first run compiles them, which takes minutes.
"""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any

from exactgame.cli import output
from exactgame.cli.paths import output_folder, output_path, refuse_overwriting
from exactgame.errors import InputError
from exactgame.formats.safe_writing import json_text, write_certificate, write_file
from exactgame.solvers.result import Result

if TYPE_CHECKING:
    from proofs_check import ClaimResult, Counterexample, Report

EXAMPLES = """\
  exactgame prove  # slow
  exactgame prove --coq  # slow
  exactgame prove claim-8
  exactgame prove lemma-2-off-tree --certificate c.json
  exactgame prove examples/majority.py --report majority.html
  exactgame prove examples/majority.py --proofs proofs
  exactgame prove examples/majority.py --mutate
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("subjects", metavar="ID_OR_FILE", nargs="*", help="default: the whole paper")
    output.add_json_option(parser)
    add("--report", metavar="FILE", type=output_path, help="write one self-contained HTML page")
    add("--certificate", metavar="FILE", type=output_path, help="save the first counterexample")
    add("--certificates", metavar="FOLDER", type=output_folder, help="save every counterexample")
    add("--proofs", metavar="FOLDER", type=output_folder, help="save proofs as ID.json, for verify")
    add("--coq", action="store_true", help="also check the paper's theorems as proved in Coq")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--thorough", action="store_true", help="wider ranges, and more samples")
    mode.add_argument(
        "--mutate",
        action="store_true",
        help="change each weight, count and edge, and show what breaks",
    )
    output.add_time_limit_option(parser, default="inf")
    add("--workers", metavar="N", type=int, help="processes to use (default: one a core)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def run(options: argparse.Namespace) -> int:
    for name in ("proofs", "coq"):
        if options.mutate and getattr(options, name):
            raise InputError(f"--{name} does not go with --mutate, which proves nothing")
    with output.progress_line() as progress:
        keys = {key: getattr(options, key) for key in ("time_limit", "workers", "scheduler")}
        return (_mutate if options.mutate else _prove)(options, keys | {"progress": progress})


def _prove(options: argparse.Namespace, keys: dict[str, Any]) -> int:
    from proofs_check import prove
    from proofs_check.report.claims_report import summary

    report = prove(*options.subjects, thorough=options.thorough, coq=options.coq, **keys)

    def show() -> None:
        if options.json or not options.subjects:
            output.show(options, report)
        else:
            print(*report.claims, summary(report), sep="\n\n")

    found = {result.id: result.counterexample for result in report}
    saves = chain(_saves(options, report.to_html, found), _proof_saves(options, report))
    output.save_and_show(saves, show)
    return {True: output.YES, False: output.NO, None: output.UNDECIDED}[report.as_expected]


def _mutate(options: argparse.Namespace, keys: dict[str, Any]) -> int:
    from proofs_check import mutate

    report = mutate(*options.subjects, **keys)
    examples = [each.counterexample for each in report.mutants]
    examples += [each.counterexample for each in report.structural]
    found = {f"mutant-{number}": each for number, each in enumerate(examples, 1)}
    saves = _saves(options, report.to_html, found)
    output.save_and_show(saves, lambda: output.show(options, report))
    return output.UNDECIDED if report.unfinished else output.YES


def _saves(
    options: argparse.Namespace, page: Callable[[], str], found: Mapping[str, Counterexample | None]
) -> Iterator[Callable[[], None]]:
    if options.report:
        yield lambda: write_file(options.report, page())
    witnesses = {
        name: each.witness for name, each in found.items() if each and each.witness is not None
    }
    if witnesses:
        yield from output.certificate_saves(options, next(iter(witnesses.values())))
    elif options.certificate or options.certificates:
        print("exactgame: note: there is no counterexample game to save", file=sys.stderr)
    if options.certificates:
        for name, witness in witnesses.items():
            yield partial(_save_in_folder, options, name, witness)


def _save_in_folder(options: argparse.Namespace, name: str, witness: Result) -> None:
    write_certificate(witness, _path_in(options, options.certificates, f"{name}.certificate.json"))


def _proof_saves(options: argparse.Namespace, report: Report) -> Iterator[Callable[[], None]]:
    if not options.proofs:
        return
    yield from (partial(_save_proof, options, result) for result in report if result.has_proof)
    lacking = [each.id for each in report if each.status == "proved" and not each.has_proof]
    if lacking or not any(result.has_proof for result in report):
        which = f" for {', '.join(lacking)}" if lacking else ""
        print(f"exactgame: note: there is no proof to save{which}", file=sys.stderr)


def _save_proof(options: argparse.Namespace, result: ClaimResult) -> None:
    write_file(_path_in(options, options.proofs, f"{result.id}.json"), json_text(result.proof()))


def _path_in(options: argparse.Namespace, folder: str, name: str) -> str:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make {folder!r}: {error.strerror}") from None
    refuse_overwriting(options, path := os.path.join(folder, name))
    return path
