"""Check the paper's statements, or the claims in your own Python file.

Without arguments it prints a table of all statements and the errata. With ids or files it prints
each claim with its cases and exact margins. Exit code 0 if every verdict is the expected one, 1 if
not, and 3 if some claim is undecided.
"""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from exactgame.cli import output
from exactgame.cli.output import output_path
from exactgame.errors import InputError
from exactgame.formats.safe_writing import write_certificate, write_file

if TYPE_CHECKING:
    from proofs_check import Counterexample

EXAMPLES = """\
  exactgame prove  # slow
  exactgame prove claim-8
  exactgame prove lemma-2-off-tree --certificate c.json
  exactgame prove examples/majority.py --report majority.html
  exactgame prove examples/majority.py --mutate
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("subjects", metavar="ID_OR_FILE", nargs="*", help="default: the whole paper")
    output.add_json_option(parser)
    add("--report", metavar="FILE", type=output_path, help="write one self-contained HTML page")
    add("--certificate", metavar="FILE", type=output_path, help="save the first counterexample")
    add("--certificates", metavar="FOLDER", type=_folder, help="save every counterexample")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--thorough", action="store_true", help="wider ranges, and more samples")
    mode.add_argument(
        "--mutate", action="store_true", help="change each weight and count, and show what breaks"
    )
    output.add_time_limit_option(parser, default="inf")
    add("--workers", metavar="N", type=int, help="processes to use (default: one a core)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def _folder(path: str) -> str:
    if not os.path.isdir(path):
        if os.path.exists(path):
            raise argparse.ArgumentTypeError(f"{path!r} is not a folder")
        output_path(path)
    return path


def run(options: argparse.Namespace) -> int:
    for subject in options.subjects:
        output.refuse_overwriting(subject, options.report, options.certificate)
    with output.progress_line() as progress:
        keys = {key: getattr(options, key) for key in ("time_limit", "workers", "scheduler")}
        return (_mutate if options.mutate else _prove)(options, keys | {"progress": progress})


def _prove(options: argparse.Namespace, keys: dict[str, Any]) -> int:
    from proofs_check import prove
    from proofs_check.report.claims_report import summary

    report = prove(*options.subjects, thorough=options.thorough, **keys)
    if options.report:
        write_file(options.report, report.to_html())
    _save(options, {result.id: result.counterexample for result in report})
    if options.json or not options.subjects:
        output.show(options, report)
    else:
        print(*report.claims, summary(report), sep="\n\n")
    return {True: output.YES, False: output.NO, None: output.UNDECIDED}[report.as_expected]


def _mutate(options: argparse.Namespace, keys: dict[str, Any]) -> int:
    from proofs_check import mutate

    report = mutate(*options.subjects, **keys)
    if options.report:
        write_file(options.report, report.to_html())
    numbered = enumerate(report.mutants, 1)
    _save(options, {f"mutant-{number}": each.counterexample for number, each in numbered})
    output.show(options, report)
    return output.UNDECIDED if report.unfinished else output.YES


def _save(options: argparse.Namespace, found: Mapping[str, Counterexample | None]) -> None:
    witnesses = {
        name: each.witness for name, each in found.items() if each and each.witness is not None
    }
    if (options.certificate or options.certificates) and not witnesses:
        print("exactgame: note: there is no counterexample game to save", file=sys.stderr)
        return
    if options.certificate:
        write_certificate(next(iter(witnesses.values())), options.certificate)
    if options.certificates:
        try:
            os.makedirs(options.certificates, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make {options.certificates!r}: {error.strerror}") from None
        for name, witness in witnesses.items():
            path = os.path.join(options.certificates, f"{name}.certificate.json")
            write_certificate(witness, path)
