import itertools
import warnings

import pytest

from exactgame.errors import InputError
from exactgame.formats.reading import read_game


class Reader:
    """Reads content through a file whose name says nothing about its format."""

    def __init__(self, folder):
        self._paths = (folder / f"input{number}" for number in itertools.count())
        self.notes = ""

    def file(self, content):
        path = next(self._paths)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def __call__(self, content, **options):
        for key in options.keys() & {"tree", "subsidies"}:
            options[key] = self.file(options[key])
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            game = read_game(self.file(content), **options)
        self.notes = "\n".join(str(warning.message) for warning in caught)
        return game

    def edges(self, content, **options):
        return [(u, v, str(weight)) for u, v, weight in self(content, **options).edges]

    def error(self, content, **options):
        with pytest.raises(InputError) as refusal:
            self(content, **options)
        assert "input" in str(refusal.value).partition(": ")[0], "the message names no file"
        return str(refusal.value)


@pytest.fixture
def read(tmp_path):
    return Reader(tmp_path)
