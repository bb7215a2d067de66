import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    print_blob=False,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

REPOSITORY = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session", autouse=True)
def _hear_ctrl_c():
    """A shell starts background jobs with Ctrl-C ignored, and many tests press it."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@pytest.fixture(scope="session")
def shared_data():
    folder = REPOSITORY.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public instances in ../shared/data are absent")
    return folder


@pytest.fixture(scope="session")
def examples():
    return REPOSITORY / "examples"


@pytest.fixture
def run(capsys):
    """Run the command line in this process; give the exit code, standard output and error."""

    def run_command(*arguments):
        from exactgame.cli.main import main

        code = main([str(argument) for argument in arguments])
        return code, *capsys.readouterr()

    return run_command


def pytest_make_parametrize_id(val, argname):
    """Keep file contents out of test names: gzip data holds the time, so workers would disagree."""
    return argname if isinstance(val, bytes) or (isinstance(val, str) and len(val) > 80) else None
