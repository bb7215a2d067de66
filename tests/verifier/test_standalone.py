import ast
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from exactgame import Game, check, read_game, verifier, write_certificate

FOLDER = Path(verifier.__file__).parent
FROZEN = Path(__file__).parents[1] / "frozen"
SAMPLES = sorted([*FROZEN.rglob("*.certificate.json"), *FROZEN.glob("*/*.proof.json")])


@pytest.fixture
def bare_verifier(tmp_path):
    """The folder, copied out and run by a Python that sees no installed package."""
    shutil.copytree(FOLDER, tmp_path / "judge")

    def run(*arguments, **options):
        command = [sys.executable, "-S", *([] if "env" in options else ["-I"]), "judge", *arguments]
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        return subprocess.run(command, cwd=tmp_path, text=True, **options)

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


def test_a_directed_game_file_without_a_state(bare_verifier, tmp_path, examples):
    game_file = examples / "directed_harmonic.json"
    write_certificate(check(read_game(game_file)), tmp_path / "c.json")
    assert bare_verifier("c.json", "--game", game_file).returncode == 0


@pytest.mark.parametrize("content", ["null", "[]", '{"edges": [["a", "r", -1]], "root": "r"}'])
def test_an_unusable_game_file_is_bad_input(bare_verifier, tmp_path, content):
    (tmp_path / "g.json").write_text(content)
    finished = bare_verifier(SAMPLES[0], "--game", "g.json")
    assert finished.returncode == 2 and "g.json" in finished.stderr


def test_a_name_that_the_terminal_cannot_show(bare_verifier, tmp_path):
    game = Game([("Łódź", "r", 2), ("Łódź", "r", 1)], root="r", tree=[0])
    write_certificate(check(game), tmp_path / "c.json")
    finished = bare_verifier("c.json", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert finished.returncode == 0 and r"\u0141\xf3d\u017a" in finished.stdout


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_failed_write_is_no_verdict(bare_verifier):
    with open("/dev/full", "w") as full:
        assert bare_verifier(SAMPLES[0], stdout=full).returncode == 2
        assert bare_verifier(SAMPLES[0], stdout=full, stderr=full).returncode == 2
    assert bare_verifier(SAMPLES[0], preexec_fn=lambda: os.close(1)).returncode == 2


@pytest.mark.parametrize("module", ["certificate.py", "core/rules.py"])
def test_a_crash_is_no_verdict(bare_verifier, tmp_path, module):
    (tmp_path / "judge" / module).write_text("1 / 0")
    finished = bare_verifier(SAMPLES[0])
    assert finished.returncode == 70 and "ZeroDivisionError" in finished.stderr


def test_a_limit_is_undecided_until_lifted(bare_verifier, tmp_path):
    with open(tmp_path / "judge/core/limits.py", "a") as limits:
        limits.write("BASE_MEMORY = MEMORY_PER_BYTE = 0\n")
    finished = bare_verifier(SAMPLES[0], "--json")
    assert (finished.returncode, json.loads(finished.stdout)["valid"]) == (3, None)
    assert bare_verifier(SAMPLES[0], "--no-limits").returncode == 0


def test_it_imports_only_the_standard_library_and_itself():
    for source in FOLDER.rglob("*.py"):
        for node in ast.walk(ast.parse(source.read_text())):
            if isinstance(node, ast.Import):
                assert all(alias.name in sys.stdlib_module_names for alias in node.names), source
            elif isinstance(node, ast.ImportFrom) and node.level:
                assert node.level <= len(source.relative_to(FOLDER).parts), source
            elif isinstance(node, ast.ImportFrom):
                assert node.module.split(".")[0] in sys.stdlib_module_names, source


def test_its_folders_import_one_way():
    between = {
        (source.parent.name, node.module.split(".")[0])
        for source in FOLDER.glob("*/*.py")
        for node in ast.walk(ast.parse(source.read_text()))
        if isinstance(node, ast.ImportFrom) and node.level == 2
    }
    # A design proof holds, for each leaf, a proof of what enforcing its states costs.
    assert {pair for pair in between if pair[1] != "core"} == {("network_design", "enforcement")}
