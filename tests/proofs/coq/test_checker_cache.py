"""A damaged cache is repaired, and never gives an answer."""

import subprocess

import pytest

from proofs_check.coq import toolchain


@pytest.fixture
def sources(tmp_path, monkeypatch):
    monkeypatch.setenv("EXACTGAME_CACHE", str(tmp_path / "cache"))
    folder = tmp_path / "sources"
    folder.mkdir()
    (folder / "Base.v").write_text('Require Extraction.\nExtraction "made.ml" negb.\n')
    (folder / "main.ml").write_text('let () = print_string "rejected"\n')
    return folder


def test_a_program_that_was_altered_or_lost_is_built_again(ocaml, sources):
    def answer():
        program = toolchain.link("Base.v", ["main.ml"], sources=sources)
        return subprocess.run([program], capture_output=True).stdout

    program = toolchain.link("Base.v", ["main.ml"], sources=sources)
    program.write_bytes(program.read_bytes().replace(b"rejected", b"accepted"))
    assert answer() == b"rejected"
    program.unlink()
    assert answer() == b"rejected"


def test_compiled_files_that_were_emptied_are_built_again(coq, sources):
    toolchain.build(["Base.v"], sources=sources)
    for file in toolchain.cache_folder().rglob("*.vo"):
        file.write_bytes(b"")
    script = "Require ExactGame.Base. Compute 1 + 1."
    assert "= 2" in toolchain.run_script(script, ["Base.v"], sources=sources)
