"""The keys and phrases that the results of design, frontier, equilibria and dynamics share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from exactgame.model.game import Json
from exactgame.model.numbers import Rational, describe
from exactgame.model.state import State, TreeState

Tree: TypeAlias = tuple[int, ...]
Paths: TypeAlias = tuple[tuple[int, ...], ...]


def tree_and_paths(state: State | None) -> tuple[Tree | None, Paths | None]:
    if isinstance(state, TreeState):
        return state.edges, None
    return None, None if state is None else state.paths


def state_json(broadcast: bool, tree: Tree | None, paths: Paths | None) -> Json:
    if broadcast:
        return {"tree": None if tree is None else list(tree)}
    return {"paths": None if paths is None else list(map(list, paths))}


def state_keys(state: State) -> Json:
    return state_json(isinstance(state, TreeState), *tree_and_paths(state))


def state_label(tree: Tree | None, paths: Paths | None) -> str:
    if tree is not None:
        return f"tree {_listed(list(map(str, tree)), 30)}"
    return f"paths {_listed([_listed(list(map(str, path)), 8) for path in paths or ()], 8)}"


def _listed(items: Sequence[str], most: int) -> str:
    more = [f"and {len(items) - most:,} more"] if len(items) > most else []
    return f"[{', '.join([*items[:most], *more])}]"


def price(weight: Rational | None, optimum: Rational | None) -> Rational | None:
    """The ratio of two proved weights. 0/0 counts as 1; an infinite ratio has no value."""
    if weight is None or optimum is None or (weight and not optimum):
        return None
    return Rational(weight / optimum) if optimum else Rational(1)


def optimum_line(bounds: tuple[Rational, Rational]) -> str:
    lower, upper = bounds
    if lower == upper:
        return f"The lightest state of all weighs {describe(lower)}."
    return (
        f"The lightest state of all was not proved: it weighs at least {describe(lower)} "
        f"and at most {describe(upper)}."
    )


def optimum_json(bounds: tuple[Rational, Rational]) -> Json:
    lower, upper = map(str, bounds)
    return {"optimum": lower if lower == upper else None, "optimum_bounds": [lower, upper]}


def text_or_null(value: Rational | None) -> str | None:
    return None if value is None else str(value)
