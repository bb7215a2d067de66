import json
import os
import signal
import subprocess
import sys
from unittest import mock

import pytest

from exactgame.cli.main import COMMANDS
from exactgame.clock import Clock


@pytest.fixture
def triangle(examples):
    return examples / "triangle.json"


def test_check_names_the_deviation(run, triangle):
    code, out, err = run("check", triangle, "--json")
    assert (code, err) == (1, "")
    assert json.loads(out) == {
        "equilibrium": False,
        "weight": "2",
        "deviation": {
            "player": "b",
            "source": "b",
            "target": "r",
            "path": [2],
            "nodes": ["b", "r"],
            "cost": "3/2",
            "better_cost": "1",
            "gain": "1/2",
        },
    }


@pytest.mark.parametrize(
    ("options", "code"),
    [([], 0), (["--budget", "0.5"], 0), (["--budget", "0.49"], 1), (["--time-limit", "0"], 3)],
)
def test_enforce_exit_codes_and_certificates(run, triangle, tmp_path, options, code):
    certificate = tmp_path / "c.json"
    assert run("enforce", triangle, "--certificate", certificate, *options)[0] == code
    verified, out, _ = run("verify", certificate, "--game", triangle, "--json")
    assert verified == 0 and json.loads(out).keys() == {"valid", "claim", "reason"}


def test_a_false_certificate_exits_with_1(run, triangle, tmp_path):
    certificate = tmp_path / "c.json"
    run("enforce", triangle, "--certificate", certificate)
    certificate.write_text(certificate.read_text().replace("1/2", "1/3"))
    code, out, _ = run("verify", certificate)
    assert code == 1 and out.startswith("Invalid: not an equilibrium")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["enforce", "GAME", "--budget", "lots"], "budget: 'lots' is not a number"),
        (["enforce", "GAME", "--time-limit", "-1"], "time limit"),
        (["enforce", "GAME", "--method", "one-over-e", "--all-or-nothing"], "takes none of"),
        (["enforce", "GAME", "--certificate", "absent/c.json"], "folder does not exist"),
        (["enforce", "GAME", "--certificate", "GAME"], "would replace the input"),
        (["check", "absent.json"], "absent.json"),
        (["chek"], "invalid choice"),
        ([], "COMMAND"),
    ],
)
def test_bad_usage_gets_one_message(run, triangle, tmp_path, arguments, message):
    game = tmp_path / "game.json"
    game.write_bytes(triangle.read_bytes())
    code, out, err = run(*(game if word == "GAME" else word for word in arguments))
    assert (code, out, err.count("\n")) == (2, "", 1) and message in err
    assert game.read_bytes() == triangle.read_bytes()


@pytest.mark.parametrize(("failure", "code"), [(OSError(28, "full"), 2), (KeyboardInterrupt, 130)])
def test_a_failed_write_leaves_the_old_file(run, triangle, tmp_path, failure, code):
    (certificate := tmp_path / "c.json").write_text("precious")
    with mock.patch("os.fsync", side_effect=failure):
        assert run("enforce", triangle, "--certificate", certificate)[0] == code
    assert certificate.read_text() == "precious" and os.listdir(tmp_path) == ["c.json"]


def test_writing_keeps_a_link_and_the_permissions(run, triangle, tmp_path):
    (target := tmp_path / "target.json").touch(mode=0o600)
    (link := tmp_path / "link.json").symlink_to(target)
    run("check", triangle, "--certificate", link)
    assert link.is_symlink() and target.stat().st_mode & 0o777 == 0o600
    assert run("verify", target)[0] == 0


def test_control_characters_in_names_do_not_reach_the_terminal(run, tmp_path):
    name = "\x1b[2J\ud800"
    game = tmp_path / "game.json"
    game.write_text(
        json.dumps({"root": "r", "edges": [[name, "r", 2], [name, "r", 1]], "tree": [0]})
    )
    for command in ("check", "enforce"):
        printed = run(command, game, "--certificate", tmp_path / "c.json")[1]
        printed += run("verify", tmp_path / "c.json", "--game", game)[1]
        assert "\x1b" not in printed and "\\x1b[2J" in printed and "Valid" in printed


@pytest.mark.parametrize("command", COMMANDS)
def test_help_shows_examples(run, command):
    code, out, _ = run(command, "--help")
    assert code == 0 and f"exactgame {command} " in out.partition("examples:")[2]


def test_a_small_check_loads_no_heavy_library(triangle):
    script = (
        "import sys; from exactgame.cli.main import main; main(['check', sys.argv[1]]);"
        "print(sorted({'numpy', 'networkx', 'sympy', 'highspy'} & sys.modules.keys()))"
    )
    finished = subprocess.run([sys.executable, "-c", script, triangle], capture_output=True)
    assert finished.stdout.splitlines()[-1] == b"[]"


def test_the_first_interrupt_expires_the_clock_and_the_second_interrupts():
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        clock = Clock()
        with pytest.raises(KeyboardInterrupt), clock.catching_interrupt():
            signal.raise_signal(signal.SIGINT)
            survived = clock.expired()
            signal.raise_signal(signal.SIGINT)
        assert survived
    finally:
        signal.signal(signal.SIGINT, previous)
