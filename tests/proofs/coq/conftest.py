import os

import pytest

from exactgame.errors import InputError
from proofs_check.coq import toolchain


def skip_unless_installed(**needs):
    try:
        toolchain.require(**needs)
    except InputError as error:
        pytest.skip(str(error))


@pytest.fixture(scope="session")
def coq():
    """Skips the test where Coq is not installed."""
    skip_unless_installed()


@pytest.fixture(scope="session")
def ocaml():
    """Skips the test where an extracted program cannot be built."""
    skip_unless_installed(ocaml=True)


@pytest.fixture(scope="session")
def slow():
    """Skips the test unless slow ones were asked for, as they are in CI."""
    if not os.environ.get("EXACTGAME_SLOW_TESTS"):
        pytest.skip("slow; set EXACTGAME_SLOW_TESTS=1")
