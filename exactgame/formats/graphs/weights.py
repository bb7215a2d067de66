"""The weights of a graph's edges: an attribute, 1 for all, or distances on the globe."""

from collections.abc import Sequence
from itertools import chain

from flint import fmpq

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import note
from exactgame.formats.graphs.graph import NUMBER, Column, Graph, listed
from exactgame.model.numbers import exact, nonnegative, require_room

EARTH_RADIUS_METRES = 6_371_000


def weights_of(graph: Graph, weight: str | None) -> Column:
    if weight in ("unit", "geo"):
        if weight in _numeric_names(graph):
            note(f"--weight {weight} is the built-in rule, not the file's attribute of that name")
        return ["1"] * len(graph.tails) if weight == "unit" else _great_circles(graph)
    name = column_named(graph, graph.weight if weight is None else weight)
    if name is None and weight is None:
        problem = "no attribute 'weight'" if _numeric_names(graph) else "no weights"
        raise InputError(f"its edges have {problem}; give {_choices(graph)}")
    if name is None:
        raise InputError(f"its edges have no attribute {quoted(weight)}; give {_choices(graph)}")
    column = graph.plain_numbers(graph.columns[name], graph.place)
    if weight is None and name.lower() != "weight" and not name.isdecimal() and _is_numeric(column):
        note(f"the weights are its column {quoted(name)}; --weight chooses another")
    return column


def column_named(graph: Graph, name: str) -> str | None:
    if name in graph.columns:
        return name
    alike = [key for key in graph.columns if key.casefold() == name.strip().casefold()]
    return alike[0] if len(alike) == 1 else None


def refuse_bad_weight(graph: Graph, weights: Column) -> None:
    """Raise for the first weight that a game refuses, with its place in the file."""
    distinct = dict.fromkeys(weights)
    require_room(distinct, "its weights")
    for weight in distinct:
        try:
            nonnegative(weight, "weight")
        except InputError as error:
            at = weights.index(weight)
            edge = f"edge {quoted(graph.tails[at])} - {quoted(graph.heads[at])}"
            if weight is None:
                cause = f"no weight ({weights.count(None):,} of {len(weights):,} edges have none)"
                # A lone row without a weight may be no edge, which --weight unit would make it.
                lone = weights.count(None) == 1 < len(weights)
                remedy = "remove it if it is no edge" if lone else f"give {_choices(graph)}"
                cause += f"; add it, or {remedy}"
            else:
                cause = str(error)
            raise InputError(f"{graph.place(at)}: {edge}: {cause}") from None


def _is_numeric(column: Column) -> bool:
    return all(cell and NUMBER.fullmatch(cell.replace(",", ".")) for cell in column[:1000])


def _numeric_names(graph: Graph) -> list[str]:
    """Edge ids, and the keys that tell parallel edges apart, are numbers but no weights."""
    columns = graph.columns.items()
    return [name for name, cells in columns if name not in ("id", "key") and _is_numeric(cells)]


def _choices(graph: Graph) -> str:
    names = _numeric_names(graph)
    names = [name for name in names if "." not in name] or names
    shown = [name if name.isidentifier() or name.isdecimal() else quoted(name) for name in names]
    choices = [f"--weight {name}" for name in shown[:8]] + ["--weight unit (1 for every edge)"]
    if _globe_problem(graph) is None:
        choices.append("--weight geo (great-circle kilometres)")
    return " or ".join(filter(None, [", ".join(choices[:-1]), choices[-1]]))


def _touched(graph: Graph) -> list[str]:
    return list(dict.fromkeys([*graph.tails, *graph.heads]))


def _points(graph: Graph) -> dict[str, tuple[fmpq, fmpq]]:
    require_room(chain.from_iterable(graph.coordinates.values()), "its coordinates")
    points = {}
    for name in _touched(graph):
        x, y = (exact(value, f"node {quoted(name)}") for value in graph.coordinates[name])
        points[name] = (x, y)
    return points


def _globe_problem(graph: Graph) -> str | None:
    if not (graph.geographic and graph.coordinates):
        return "the file has no longitudes and latitudes"
    if missing := [name for name in _touched(graph) if name not in graph.coordinates]:
        return f"the file has no longitude and latitude for {listed(missing)}"
    if off := [name for name, (x, y) in _points(graph).items() if abs(x) > 360 or abs(y) > 90]:
        return f"the coordinates of {listed(off)} are no longitude and latitude"
    return None


def _great_circles(graph: Graph) -> Sequence[str]:
    from exactgame.formats.graphs.great_circle import rounded_distances

    if problem := _globe_problem(graph):
        raise InputError(f"--weight geo: {problem}; give {_choices(graph)}")
    pairs = zip(graph.tails, graph.heads, strict=True)
    metres = rounded_distances(_points(graph), pairs, fmpq(EARTH_RADIUS_METRES), offset=fmpq(1, 2))
    return [f"{length}/1000" for length in metres]
