"""Files that a release wrote must open in every later one. Never edit or remove a sample."""

import json
from pathlib import Path

import pytest

import exactgame

FROZEN = Path(__file__).parent / "frozen"


def samples(pattern):
    return pytest.mark.parametrize("path", sorted(FROZEN.glob(pattern)), ids=lambda path: path.name)


@samples("*/*.certificate.json")
def test_certificate_still_verifies(path):
    verdict = exactgame.verify(path)
    assert verdict.valid, verdict.reason


@samples("*/*.game.json")
def test_game_file_still_opens_whole(path):
    assert exactgame.read_game(path).to_json() == json.loads(path.read_text())
