import os
import shutil
import subprocess
import sys

import pytest

from exactgame.cli.commands import check

pytestmark = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs Linux's devices")


@pytest.fixture
def shell(tmp_path, examples):
    shutil.copy(examples / "triangle.json", tmp_path / "g.json")

    def run_line(line):
        environment = os.environ | {"PYTHON": sys.executable, "PYTHONPATH": str(examples.parent)}
        script = f'exactgame() {{ "$PYTHON" -m exactgame "$@"; }}; {line}'
        done = subprocess.run(
            ["sh", "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        return done.returncode, done.stdout, done.stderr

    return run_line


@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full", "<&-"])
def test_the_answer_needs_no_other_stream(shell, redirection):
    code, out, _ = shell(f"exactgame enforce g.json {redirection}")
    assert code == 0
    assert out.startswith("Least subsidy: 1/2")


@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full"])
def test_an_error_keeps_its_code_without_standard_error(shell, redirection):
    assert shell(f"exactgame check absent.json {redirection}") == (2, "", "")


@pytest.mark.parametrize("redirection", [">&-", ">/dev/full"])
def test_an_answer_that_cannot_be_printed_is_an_error_and_is_still_saved(shell, redirection):
    code, _, err = shell(f"exactgame check g.json --certificate c.json {redirection}")
    assert (code, err.count("\n")) == (2, 1)
    assert "cannot write to standard output" in err
    assert shell("exactgame verify c.json")[0] == 0
    assert shell(f"exactgame --help {redirection}")[0] == 2


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_output_that_is_cut_short_is_an_error(shell, unbuffered):
    # Python would cut its cached bytecode short too, and every later import of it would fail.
    limited = f"export PYTHONUNBUFFERED={unbuffered} PYTHONDONTWRITEBYTECODE=1; ulimit -f 8"
    code, _, err = shell(f"{limited}; exactgame make grid --side 20 > f")
    assert code == 2
    assert "cannot write to standard output: File too large" in err


def test_a_reader_that_leaves_is_no_error(shell):
    line = "{ exactgame make cycle --n 20000; echo $? >&2; } | head -c 1"
    assert shell(line) == (0, "{", "141\n")


@pytest.mark.parametrize("target", ["/dev/stdout >> log", "/dev/fd/3 3>> log"])
def test_a_log_keeps_its_old_lines(shell, tmp_path, target):
    shell("exactgame convert g.json -o alone.json")
    assert shell(f"echo old > log; exactgame convert g.json --to game -o {target}")[0] == 0
    assert (tmp_path / "log").read_text() == "old\n" + (tmp_path / "alone.json").read_text()


@pytest.mark.parametrize(
    "line",
    [
        "enforce - --certificate g.json < g.json",
        "convert /dev/stdin -o g.json < g.json",
        "check g.json >> g.json",
        "make cycle --n 3 -o g.json >> g.json",
    ],
)
def test_files_behind_the_standard_streams_are_protected(shell, tmp_path, examples, line):
    assert shell(f"exactgame {line}")[0] == 2
    assert (tmp_path / "g.json").read_bytes() == (examples / "triangle.json").read_bytes()


@pytest.mark.parametrize("library", ["flint", "lazy_loader"])
def test_a_broken_installation_is_a_crash(shell, tmp_path, library):
    (tmp_path / f"{library}.py").write_text("raise ImportError('no such library')")
    code, out, err = shell("exactgame make cycle --n 3")
    assert (code, out) == (70, "")
    assert "no such library" in err and "report" in err and "Traceback" not in err


@pytest.mark.parametrize("error", [AssertionError(), RecursionError("deep"), SystemExit(1)])
def test_a_crash_never_means_no(run, monkeypatch, error):
    def crash(_):
        raise error

    monkeypatch.setattr(check, "run", crash)
    monkeypatch.delenv("EXACTGAME_TRACEBACK", raising=False)
    code, _, err = run("check", "g.json")
    assert (code, err.count("\n")) == (70, 2)
    assert type(error).__name__ in err
    monkeypatch.setenv("EXACTGAME_TRACEBACK", "1")
    assert "Traceback" in run("check", "g.json")[2]
