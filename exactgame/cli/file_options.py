"""-o and --to, for `convert`, `export`, `draw` and `plot`, whose answer is a file."""

import argparse
import os
from collections.abc import Iterable

from exactgame.cli import output
from exactgame.cli.paths import output_path
from exactgame.formats.output_format import Written
from exactgame.formats.safe_writing import descriptor_named


def add_file_options(parser: argparse.ArgumentParser, formats: Iterable[str]) -> None:
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        type=output_path,
        required=True,
        help="the file to write",
    )
    parser.add_argument("--to", choices=list(formats), help="the format (default: FILE's ending)")
    output.add_json_option(parser)


def report(options: argparse.Namespace, file: Written) -> None:
    if options.json or not may_be_standard_output(file.path):
        output.show(options, file)


def may_be_standard_output(path: str) -> bool:
    """If so, a report would end up inside the file."""
    return not os.path.isfile(path) or descriptor_named(path) is not None
