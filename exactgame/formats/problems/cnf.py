"""DIMACS CNF files."""

import re
from collections.abc import Iterable
from itertools import takewhile

from exactgame.constructions.sources.cnf import Formula
from exactgame.errors import InputError, quoted
from exactgame.formats.problems.problem_files import Line, content_lines, open_problem
from exactgame.formats.safe_writing import PathLike

_HEADER = re.compile(r"p cnf ([0-9]{1,17}) ([0-9]{1,17})", re.IGNORECASE)
_LITERAL = re.compile(r"[+-]?[0-9]{1,17}")


def read_cnf(path: PathLike, *, encoding: str | None = None) -> Formula:
    """The formula in a DIMACS CNF file. Its header must give the true number of clauses."""
    with open_problem(path, encoding, "a DIMACS CNF formula", "reduce sat") as text:
        first, *rest = content_lines(text, ("c", "C", "#"))
        if not (header := _HEADER.fullmatch(" ".join(first.fields))):
            raise first.unexpected("the DIMACS header 'p cnf VARIABLES CLAUSES'")
        variables, declared = map(int, header.groups())
        # SATLIB ends its files with a percent sign, and some files have a stray last 0.
        clauses = _clauses(takewhile(lambda line: line.text != "%", rest), variables)
        while len(clauses) > declared and not clauses[-1]:
            clauses.pop()
        if len(clauses) != declared:
            raise InputError(
                f"{first.place}: the header announces {declared:,} clauses, "
                f"but the file has {len(clauses):,}; each clause ends with 0"
            )
        return Formula(clauses)


def _clauses(lines: Iterable[Line], variables: int) -> list[list[int]]:
    clauses: list[list[int]] = [[]]
    for line in lines:
        for field in takewhile(lambda field: field != "c", line.fields):
            if not _LITERAL.fullmatch(field):
                raise InputError(f"{line.place}: {quoted(field)} is not a literal, such as 3 or -3")
            if abs(literal := int(field)) > variables:
                raise InputError(
                    f"{line.place}: variable {abs(literal)} is past the {variables} of the header"
                )
            if literal:
                clauses[-1].append(literal)
            else:
                clauses.append([])
    return clauses if clauses[-1] else clauses[:-1]  # The format lets the last 0 be left out.
