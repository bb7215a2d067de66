"""Run the verifier by itself.

Exit code 0: valid; 1: invalid; 2: a file cannot be read, or the verdict cannot be written;
3: undecided at a limit; 70: a fault in the verifier.
"""

import argparse
import json
import os
import sys
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path

VALID, INVALID, BAD_INPUT, UNDECIDED, CRASHED, INTERRUPTED = 0, 1, 2, 3, 70, 130


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Check an exactgame certificate.")
    parser.add_argument("certificate")
    parser.add_argument("--game", help="a game file that the certificate must be about")
    parser.add_argument("--json", action="store_true", help="print the verdict as JSON")
    parser.add_argument("--no-limits", action="store_true", help="allow any work and memory")
    return parser.parse_args()


def _judge(options: argparse.Namespace) -> int:
    if not __package__:  # Run as a folder: import that folder as a package.
        sys.path[0] = str(Path(__file__).resolve().parent.parent)
    verifier = import_module(__package__ or Path(__file__).resolve().parent.name)
    documents = []
    for path in (options.certificate, options.game):
        try:
            documents.append(None if path is None else verifier.parse(Path(path).read_bytes()))
        except (OSError, ValueError) as error:
            return _fail(f"cannot read {path}: {error}", BAD_INPUT)
    if options.game is not None and documents[1] is None:
        return _fail(f"{options.game} holds no game", BAD_INPUT)
    try:
        verdict = verifier.verify(documents[0], game=documents[1], limits=not options.no_limits)
    except verifier.UnusableGame as error:
        return _fail(f"{options.game} is no usable game file: {error}", BAD_INPUT)
    try:
        _write(1, json.dumps(verdict.to_json()) if options.json else str(verdict))
    except OSError as error:
        return _fail(f"cannot write the verdict: {error}", BAD_INPUT)
    return {True: VALID, False: INVALID, None: UNDECIDED}[verdict.valid]


def _write(descriptor: int, line: str) -> None:
    """Past Python's buffers, so that a failure shows here and not as the process ends."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    rest = f"{line}\n".encode(encoding, "backslashreplace")
    while rest:
        rest = rest[os.write(descriptor, rest) :]


def _fail(message: str, code: int) -> int:
    with suppress(OSError):
        _write(2, f"error: {message}")
    return code


def main() -> int:
    """Python's own exit code for a crash is 1, which would mean invalid."""
    try:
        return _judge(_options())
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except MemoryError:
        return _fail("the certificate needs more memory than this machine has", BAD_INPUT)
    except Exception:
        return _fail(f"a fault in the verifier; no verdict\n{traceback.format_exc()}", CRASHED)


if __name__ == "__main__":
    sys.exit(main())
