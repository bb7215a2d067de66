"""Run the verifier by itself. Exit code 0: valid; 1: invalid; 2: a file cannot be read."""

import argparse
import json
import sys
from importlib import import_module
from pathlib import Path


def main() -> int:
    parser = argparse.ArgumentParser(description="Check an exactgame certificate.")
    parser.add_argument("certificate")
    parser.add_argument("--game", help="a game file that the certificate must be about")
    parser.add_argument("--json", action="store_true", help="print the verdict as JSON")
    options = parser.parse_args()
    if not __package__:  # Run as a folder: import that folder as a package.
        sys.path[0] = str(Path(__file__).resolve().parent.parent)
    verifier = import_module(__package__ or Path(__file__).resolve().parent.name)
    documents = []
    for path in (options.certificate, options.game):
        try:
            documents.append(None if path is None else verifier.parse(Path(path).read_bytes()))
        except (OSError, ValueError) as error:
            print(f"error: cannot read {path}: {error}", file=sys.stderr)
            return 2
    if options.game is not None and documents[1] is None:
        parser.error(f"{options.game} holds no game")
    verdict = verifier.verify(documents[0], game=documents[1])
    print(json.dumps(verdict.to_json()) if options.json else verdict)
    return 0 if verdict.valid else 1


if __name__ == "__main__":
    sys.exit(main())
