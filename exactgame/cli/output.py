"""How commands answer: exit codes, shared options, results, and the progress line."""

import argparse
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol

from exactgame.cli.paths import output_path
from exactgame.clock import Progress
from exactgame.errors import InputError
from exactgame.formats.safe_writing import write_certificate
from exactgame.model.numbers import approximate, exact
from exactgame.solvers.result import Result

YES, NO, BAD_INPUT, UNDECIDED, INTERRUPTED = 0, 1, 2, 3, 130


class Printable(Protocol):
    def to_json(self) -> dict[str, Any]: ...


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object, nothing else")


def add_solver_options(parser: argparse.ArgumentParser) -> None:
    add_json_option(parser)
    parser.add_argument(
        "--certificate", metavar="FILE", type=output_path, help="save a proof for 'verify'"
    )


def add_time_limit_option(parser: argparse.ArgumentParser, default: str = "120") -> None:
    parser.add_argument(
        "--time-limit",
        metavar="SECONDS",
        type=float,
        help=f"then stop with the best found so far; 'inf' for none (default: {default})",
    )


def add_all_or_nothing_option(
    parser: argparse.ArgumentParser, meaning: str = "subsidise each edge fully or not at all"
) -> None:
    parser.add_argument("--all-or-nothing", action="store_true", help=meaning)


def add_alpha_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--alpha",
        metavar="A",
        help="a player moves only if she pays more than A times her new cost (default: 1)",
    )


def add_notion_options(parser: argparse.ArgumentParser) -> None:
    add_alpha_option(parser)
    parser.add_argument(
        "--coalitions",
        metavar="K|all",
        help="up to K players may move together, if each of them gains (default: 1)",
    )


def show(options: argparse.Namespace, result: Printable) -> None:
    print(json.dumps(result.to_json()) if options.json else result)


def deliver(options: argparse.Namespace, result: Result) -> None:
    """Save the certificate, if one was asked for, and print the result."""
    save_and_show(certificate_saves(options, result), lambda: show(options, result))


def certificate_saves(options: argparse.Namespace, result: Result) -> list[Callable[[], None]]:
    return [lambda: write_certificate(result, options.certificate)] if options.certificate else []


def save_and_show(saves: Iterable[Callable[[], object]], show_answer: Callable[[], object]) -> None:
    """A write that fails is reported last, so that it costs neither the answer nor another file."""
    failures = []
    try:
        for save in saves:
            try:
                save()
            except InputError as failure:
                failures.append(str(failure))
    finally:
        show_answer()
    if failures:
        raise InputError("; ".join(dict.fromkeys(failures)))


@contextmanager
def showing_on_failure(options: argparse.Namespace, result: Printable) -> Iterator[None]:
    """For a solver's result that goes into a picture: it is printed if that cannot be saved."""
    try:
        yield
    except InputError:
        show(options, result)
        raise


@contextmanager
def progress_line() -> Iterator[Callable[[Progress], None] | None]:
    """A `progress` callback that keeps one line of a terminal up to date; None off a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    try:
        yield lambda progress: _rewrite_line(_progress_text(progress))
    finally:
        _rewrite_line("")


def _rewrite_line(text: str) -> None:
    try:
        width = os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except OSError:  # The terminal has gone, and the run goes on.
        return
    print(f"\r\x1b[K{text[: width - 1]}", end="", file=sys.stderr, flush=True)


def _progress_text(progress: Progress) -> str:
    parts = [f"{progress.seconds:.0f} s", progress.note]
    lower, upper = (
        None if bound is None or abs(bound) == float("inf") else exact(bound)
        for bound in (progress.lower, progress.upper)
    )
    if lower is not None:
        parts.append(f"at least ~{approximate(lower)}")
    if upper is not None:
        parts.append(f"at most ~{approximate(upper)}")
    if lower is not None and upper:
        parts.append(f"gap {approximate(100 * (upper - lower) / upper, 3)}%")
    return "  ".join(parts)
