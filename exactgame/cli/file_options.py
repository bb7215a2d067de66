"""-o and --to, for `convert`, `export`, `draw` and `plot`, whose answer is a file."""

import argparse
import os
from collections.abc import Iterable

from exactgame.cli import output
from exactgame.formats.output_format import Written


def add_file_options(parser: argparse.ArgumentParser, formats: Iterable[str]) -> None:
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        type=output.output_path,
        required=True,
        help="the file to write",
    )
    parser.add_argument("--to", choices=list(formats), help="the format (default: FILE's ending)")
    output.add_json_option(parser)


def report(options: argparse.Namespace, file: Written) -> None:
    # A pipe may be standard output itself, where a report would end up inside the file.
    if options.json or os.path.isfile(file.path):
        output.show(options, file)
