import ast
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from exactgame import verifier

FOLDER = Path(verifier.__file__).parent
SAMPLES = sorted((Path(__file__).parents[1] / "frozen").glob("*/*.certificate.json"))


@pytest.fixture
def bare_verifier(tmp_path):
    """The folder, copied out and run by a Python that sees no installed package."""
    shutil.copytree(FOLDER, tmp_path / "judge")

    def run(*arguments):
        command = [sys.executable, "-I", "-S", "judge", *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    return run


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_a_bare_python_accepts_every_kind_of_certificate(bare_verifier, sample):
    finished = bare_verifier(sample)
    assert (finished.returncode, finished.stdout[:6]) == (0, "Valid."), finished.stderr


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("{}", 1),
        ('{"format": ', 2),
        ("[" * 100_000, 2),
        ('{"a": 1, "a": 2}', 2),
        ("1e" + "9" * 30, 2),
    ],
    ids=["empty", "truncated", "nested", "repeated key", "exponent"],
)
def test_bad_files_give_an_exit_code_and_no_traceback(bare_verifier, tmp_path, content, code):
    (tmp_path / "c.json").write_text(content)
    finished = bare_verifier("c.json")
    assert finished.returncode == code and "Traceback" not in finished.stderr


def test_it_imports_only_the_standard_library_and_itself():
    for source in FOLDER.rglob("*.py"):
        for node in ast.walk(ast.parse(source.read_text())):
            if isinstance(node, ast.Import):
                assert all(alias.name in sys.stdlib_module_names for alias in node.names), source
            elif isinstance(node, ast.ImportFrom) and not node.level:
                assert node.level == 0 and node.module.split(".")[0] in sys.stdlib_module_names


def test_its_folders_import_one_way():
    between = {
        (source.parent.name, node.module.split(".")[0])
        for source in FOLDER.glob("*/*.py")
        for node in ast.walk(ast.parse(source.read_text()))
        if isinstance(node, ast.ImportFrom) and node.level == 2
    }
    # A design proof holds, for each leaf, a proof of what enforcing its states costs.
    assert {pair for pair in between if pair[1] != "core"} == {("network_design", "enforcement")}
