"""Bin packing files: plain ones, and those of the OR-Library."""

import re
from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

from exactgame.constructions.sources.bin_packing import BinPacking, positive
from exactgame.errors import InputError, quoted
from exactgame.formats.problems.problem_files import Line, content_lines, open_problem, pick
from exactgame.formats.safe_writing import PathLike
from exactgame.model.numbers import Rational, abbreviated, whole_number

_NUMBER_START = re.compile(r"[+-]?\.?[0-9]")


class _Instance(NamedTuple):
    sizes: list[Rational]
    capacity: Rational
    best_known: int | None


def read_bin_packing(
    path: PathLike,
    *,
    bins: int | None = None,
    instance: int | str | None = None,
    encoding: str | None = None,
) -> BinPacking:
    """An instance from a plain file (the item count, the capacity, the sizes) or an OR-Library one.

    `bins` defaults to the file's best known number, else to the fewest that hold the total size.
    `instance` picks one of several, by its name or by its number from 1.
    """
    with open_problem(path, encoding, "a bin packing instance", "reduce bin-packing") as text:
        lines = content_lines(text)
        if any(map(_is_name, lines[:2])):
            blocks = _blocks(lines)
            names = [block[0].text for block in blocks]
            instances = list(map(_named, blocks))
        else:
            names, instances = [""], [_plain(lines)]
        sizes, capacity, known = instances[pick(names, instance, "instance")]
    if bins is None:
        bins = known or max(1, ceil(sum(sizes) / capacity))
    return BinPacking(sizes, capacity=capacity, bins=bins)


def _is_name(line: Line) -> bool:
    return not _NUMBER_START.match(line.text.lstrip(',;" \t'))


def _values(lines: Sequence[Line]) -> list[tuple[str, str]]:
    return [(field, line.place) for line in lines for field in line.fields]


def _plain(lines: Sequence[Line]) -> _Instance:
    if len(values := _values(lines)) < 2:
        raise lines[0].unexpected("the item count, the capacity and the sizes")
    (count, count_place), (capacity, capacity_place), *rest = values
    announced = whole_number(count, f"{count_place}: item count")
    bin_size = positive(capacity, f"{capacity_place}: capacity")
    return _Instance(_sizes(rest, announced, lines), bin_size, None)


def _blocks(lines: Sequence[Line]) -> list[list[Line]]:
    """The lines of each instance, from its name on. A first line may give their number."""
    counted = not _is_name(lines[0])
    blocks: list[list[Line]] = []
    for line in lines[counted:]:
        if _is_name(line):
            blocks.append([])
        blocks[-1].append(line)
    if counted and lines[0].fields != [str(len(blocks))]:
        raise InputError(
            f"{lines[0].place}: before the name {quoted(lines[1].text)}, expected the number of "
            f"instances, which is {len(blocks):,}; got {quoted(lines[0].text)}"
        )
    return blocks


def _named(block: Sequence[Line]) -> _Instance:
    expected = "'CAPACITY ITEMS BEST-KNOWN-BINS'"
    if len(block) < 2:
        raise block[0].unexpected(f"a number, or an instance's name with {expected} below it")
    header = block[1]
    if len(header.fields) != 3:
        raise header.unexpected(f"{expected} after the name {quoted(block[0].text)}")
    capacity, count, known = header.fields
    return _Instance(
        _sizes(_values(block[2:]), whole_number(count, f"{header.place}: item count"), block[1:]),
        positive(capacity, f"{header.place}: capacity"),
        whole_number(known, f"{header.place}: best known number of bins"),
    )


def _sizes(values: list[tuple[str, str]], announced: int, lines: Sequence[Line]) -> list[Rational]:
    if len(values) != announced:
        comma = next((line for line in lines if re.search(r"[0-9],[0-9]", line.text)), None)
        hint = f"; the comma on {comma.place} parts two numbers, so write 1234.5" if comma else ""
        raise InputError(
            f"{lines[0].place}: the item count is {abbreviated(announced)}, "
            f"but {len(values):,} sizes follow{hint}"
        )
    return [positive(size, f"{place}: size") for size, place in values]
