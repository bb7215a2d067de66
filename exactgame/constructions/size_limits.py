"""Refusing constructions that are too large to build."""

from exactgame.errors import InputError
from exactgame.model.numbers import abbreviated, whole_number


def size_within(value: object, place: str, least: int, most: int) -> int:
    size = whole_number(value, place, least)
    if size > most:
        raise InputError(f"{place}: {abbreviated(size)} is past the limit of {most:,}")
    return size
