import ast
from importlib import import_module
from pathlib import Path

import pytest

import exactgame

PUBLIC_MODULES = [
    *("exactgame", "exactgame.constructions", "exactgame.formats.problems", "exactgame.search"),
    *("exactgame.strategies", "exactgame.testing", "proofs_check"),
]


@pytest.mark.parametrize("name", PUBLIC_MODULES)
def test_every_public_name_loads_and_is_documented(name):
    module = import_module(name)
    assert [public for public in module.__all__ if not getattr(module, public).__doc__] == []


def test_type_checkers_see_the_names_that_load():
    source = ast.parse(Path(exactgame.__file__).read_text())
    imported = {
        alias.asname: getattr(import_module(node.module), alias.name)
        for node in ast.walk(source)
        if isinstance(node, ast.ImportFrom) and node.module.startswith("exactgame.")
        for alias in node.names
    }
    assert imported == {name: getattr(exactgame, name) for name in exactgame.__all__}
