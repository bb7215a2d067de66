import ast
from importlib import import_module
from pathlib import Path

import public_surface
import pytest

import exactgame

RELEASES = sorted((Path(__file__).parent / "frozen").glob("*/interface.txt"))


def test_every_fact_of_every_released_interface_still_holds():
    released = {fact for path in RELEASES for fact in path.read_text("utf-8").splitlines()}
    assert "exactgame.formats.problems.read_cnf exists" in released
    assert sorted(released - public_surface.facts()) == []


@pytest.mark.parametrize("name", public_surface.PUBLIC_MODULES)
def test_every_public_name_loads_and_is_documented(name):
    module = import_module(name)
    assert [public for public in module.__all__ if not getattr(module, public).__doc__] == []


def test_type_checkers_see_the_names_that_load():
    source = ast.parse(Path(exactgame.__file__).with_suffix(".pyi").read_text())
    imported = {
        alias.asname: getattr(import_module(f"exactgame.{node.module}"), alias.name)
        for node in ast.walk(source)
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }
    assert imported == {name: getattr(exactgame, name) for name in exactgame.__all__}
