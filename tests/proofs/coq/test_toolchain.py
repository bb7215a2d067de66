import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from exactgame.errors import InputError
from proofs_check.coq import toolchain

FILES = {
    "Base.v": "Definition two := 2.",
    "Upper/Middle.v": "From ExactGame Require Import Base. Definition four := two + two.",
    "Upper/Top.v": "From ExactGame.Upper Require Import Middle. Require Extraction.\n"
    'Extraction "made.ml" four.',
    "Broken.v": "Definition wrong := unknown_name.",
    "main.ml": "let rec count = function Made.O -> Z.zero | Made.S n -> Z.succ (count n)\n"
    "let () = Z.print (count Made.four)",
}


@pytest.fixture
def sources(tmp_path, monkeypatch):
    monkeypatch.setenv("EXACTGAME_CACHE", str(tmp_path / "the cache"))
    folder = tmp_path / "my sources"
    for name, text in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text + "\n")
    return folder


@pytest.fixture
def compiled(monkeypatch):
    """The files that coqc was run on, in order."""
    names = []
    run = subprocess.run

    def recording(command, **options):
        if str(command[0]).endswith("coqc"):
            names.append(command[-1])
        return run(command, **options)

    monkeypatch.setattr(subprocess, "run", recording)
    return names


def test_an_edit_rebuilds_only_what_it_reaches(coq, sources, compiled):
    toolchain.build(["Upper/Middle.v"], sources=sources)
    toolchain.build(["Base.v", "Upper/Middle.v"], sources=sources)
    assert compiled == ["Base.v", "Upper/Middle.v"]

    (sources / "Upper/Middle.v").write_text(FILES["Upper/Middle.v"] + " (* edited *)\n")
    toolchain.build(["Upper/Middle.v"], sources=sources)
    assert compiled[2:] == ["Upper/Middle.v"]

    (sources / "Base.v").write_text("Definition two := 3.\n")
    script = "From ExactGame Require Import Upper.Middle. Compute four."
    assert "= 6" in toolchain.run_script(script, ["Upper/Middle.v"], sources=sources)


def test_concurrent_runs_share_one_program_and_leave_the_sources_alone(ocaml, sources, compiled):
    def link(_):
        return toolchain.link("Upper/Top.v", ["main.ml"], sources=sources)

    with ThreadPoolExecutor(3) as pool:
        (program,) = set(pool.map(link, range(3)))
    assert compiled == ["Base.v", "Upper/Middle.v", "Upper/Top.v"]
    assert subprocess.run([program], capture_output=True).stdout == b"4"
    left = {path.relative_to(sources).as_posix() for path in sources.rglob("*") if path.is_file()}
    assert left == set(FILES)


def test_a_failure_quotes_coq_and_is_not_cached(coq, sources):
    for _ in range(2):
        with pytest.raises(toolchain.BuildError, match=r"(?s)Broken\.v.*unknown_name"):
            toolchain.build(["Broken.v"], sources=sources)
    with pytest.raises(toolchain.BuildError, match=r"no Coq file Absent\.v"):
        toolchain.build(["Absent.v"], sources=sources)


def test_a_cache_that_cannot_be_written_is_named(coq, sources, monkeypatch):
    monkeypatch.setenv("EXACTGAME_CACHE", str(sources / "Base.v"))
    with pytest.raises(InputError, match=r"Base\.v.*set EXACTGAME_CACHE"):
        toolchain.build(["Base.v"], sources=sources)


def test_without_coq_the_error_gives_the_command_that_installs_it(sources, monkeypatch):
    monkeypatch.setenv("PATH", str(sources))
    with pytest.raises(InputError, match="apt-get install coq libzarith-ocaml-dev"):
        toolchain.build(["Base.v"], sources=sources)
