"""Names that look like a folder or like standard output never become files."""

import pytest

from exactgame import InputError, read_game, write_game


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("name", "cause"), [("new/", "a folder"), ("new/.", "a folder"), ("-", "/dev/stdout")]
)
@pytest.mark.parametrize(
    "command",
    [("check", "--certificate"), ("convert", "--to", "game", "-o"), ("export", "--to", "lp", "-o")],
)
def test_they_are_refused(run, examples, tmp_path, command, name, cause):
    code, _, error = run(*command, name, examples / "triangle.json")
    assert code == 2 and cause in error and not list(tmp_path.iterdir())


def test_a_file_is_not_replaced_through_a_folders_name(examples, tmp_path):
    (kept := tmp_path / "kept").write_text("mine")
    with pytest.raises(InputError, match="a folder"):
        write_game(read_game(examples / "triangle.json"), "kept/")
    assert kept.read_text() == "mine"


def test_a_dash_is_still_the_screen_or_a_file_where_that_is_meant(run, examples, tmp_path):
    code, out, _ = run("make", "cycle", "--n", 3, "-o", "-")
    assert code == 0 and '"edges"' in out and not list(tmp_path.iterdir())
    run("check", examples / "triangle.json", "--certificate", "./-")
    assert (tmp_path / "-").is_file()


def test_a_new_folder_may_end_in_a_slash(run, examples, tmp_path):
    assert run("prove", examples / "majority.py", "--proofs", "new/")[0] == 0
    assert list((tmp_path / "new").glob("*.json"))
