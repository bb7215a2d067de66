"""What the README, the docs, the docstrings and `--help` show must really work."""

import doctest
import pkgutil
import re
import shlex
import shutil
from importlib import import_module
from pathlib import Path

import pytest

import exactgame
import proofs_check
from exactgame.cli.main import COMMANDS

REPOSITORY = Path(__file__).parent.parent
PAGES = [REPOSITORY / "README.md", *sorted((REPOSITORY / "docs").glob("*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def scratch_copy(tmp_path, monkeypatch, examples):
    pytest.importorskip("matplotlib")
    shutil.copytree(examples, tmp_path / "examples")
    (tmp_path / "docs" / "images").mkdir(parents=True)
    monkeypatch.chdir(tmp_path)


def run_line(run, line):
    """The output of a shown command; None for one that is marked as slow."""
    if line.endswith("# slow"):
        return None
    code, out, err = run(*shlex.split(line, comments=True)[1:])
    assert code in (0, 1, 3) or "error:" in line, f"{line}\n{err}"
    return err + out


def assert_shown(shown, printed):
    options = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    assert doctest.OutputChecker().check_output(shown, printed, options), printed


@every_page
def test_the_commands_of_a_page_run_and_print_what_it_shows(run, page):
    for kind, block in re.findall(r"^```(sh|console)\n(.*?)^```", page.read_text(), re.M | re.S):
        prompt = r"^\$ " if kind == "console" else r"^(?=\S)"
        for step in re.split(prompt, block.replace("\\\n", ""), flags=re.M):
            line, _, shown = step.partition("\n")
            if line.startswith("exactgame "):
                printed = run_line(run, line)
                if printed is not None and shown.strip():
                    assert_shown(shown, printed)


@pytest.mark.parametrize("command", COMMANDS)
def test_the_examples_of_a_command_run(run, command):
    for line in import_module(f"exactgame.cli.commands.{command}").EXAMPLES.splitlines():
        if line.strip().startswith("exactgame "):
            run_line(run, line.strip())


@every_page
def test_the_python_of_a_page(page):
    text = re.sub(r"^```.*$", "", page.read_text(), flags=re.M)
    test = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed == 0


@pytest.mark.parametrize("package", [exactgame, proofs_check], ids=lambda package: package.__name__)
def test_the_docstrings(package):
    names = [m.name for m in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")]
    modules = [package, *map(import_module, names)]
    assert [
        m.__name__ for m in modules if doctest.testmod(m, optionflags=doctest.ELLIPSIS).failed
    ] == []


@every_page
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)[)#]", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
