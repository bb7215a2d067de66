"""Rounded distances on a sphere. Enclosures decide each rounding, never a float."""

from collections.abc import Iterable, Mapping
from typing import Any

from flint import arb, ctx, fmpq

from exactgame.errors import InputError, quoted

_PRECISIONS = (64, 256, 4096)


def rounded_distances(
    points: Mapping[str, tuple[fmpq, fmpq]],
    pairs: Iterable[tuple[str, str]],
    radius: fmpq,
    *,
    offset: fmpq,
    pi: fmpq | None = None,
) -> list[int]:
    """floor(great-circle distance + offset) for pairs of (longitude, latitude) in degrees.

    `pi` stands in for the true constant where a specification says so.
    """
    ends = list(pairs)
    lengths: dict[int, int] = {}
    for precision in _PRECISIONS:
        with ctx.workprec(precision):
            degree = (arb.pi() if pi is None else arb(pi)) / 180
            vectors = {name: _direction(x * degree, y * degree) for name, (x, y) in points.items()}
            for at, (u, v) in enumerate(ends):
                if at not in lengths:
                    length = _floor(_angle(vectors[u], vectors[v]) * radius, offset)
                    if length is not None:
                        lengths[at] = length
        if len(lengths) == len(ends):
            return [lengths[at] for at in range(len(ends))]
    u, v = next(pair for at, pair in enumerate(ends) if at not in lengths)
    raise InputError(f"the distance from {quoted(u)} to {quoted(v)} is too close to call")


def _direction(longitude: Any, latitude: Any) -> tuple[Any, Any, Any]:
    return latitude.cos() * longitude.cos(), latitude.cos() * longitude.sin(), latitude.sin()


def _angle(a: tuple[Any, Any, Any], b: tuple[Any, Any, Any]) -> Any:
    """Unlike the arc cosine, this stays enclosed for equal and for opposite points."""
    cosine = a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
    sine = (1 - cosine * cosine).nonnegative_part().sqrt()
    return arb.pi() - arb.atan2(sine, -cosine) if cosine < 0 else arb.atan2(sine, cosine)


def _floor(distance: Any, offset: fmpq) -> int | None:
    shifted, least = distance + offset, int(offset.floor())
    if shifted < least + 1:  # The enclosure of a zero distance reaches below zero.
        return least
    whole = shifted.floor().unique_fmpz()
    return None if whole is None else int(whole)
