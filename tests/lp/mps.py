"""An exact reader for the part of MPS that the small Netlib programs use."""

from fractions import Fraction

from lp.witnesses import make_program


def _sections(text):
    sections = {}
    for line in text.splitlines():
        if line.startswith(" "):
            next(reversed(sections.values())).append(line.split())
        elif line and not line.startswith("*"):
            sections[line.split()[0]] = []
    assert set(sections) <= {"NAME", "ROWS", "COLUMNS", "RHS", "BOUNDS", "ENDATA"}
    return sections


def _entries(lines):
    for name, *fields in lines:
        for row, value in zip(fields[::2], fields[1::2], strict=True):
            yield name, row, Fraction(value)


def read_mps(path):
    sections = _sections(path.read_text())
    kinds = {name: kind for kind, name in sections["ROWS"]}
    columns, matrix = {}, {name: {} for name in kinds}
    for column, row, value in _entries(sections["COLUMNS"]):
        matrix[row][columns.setdefault(column, len(columns))] = value
    sides = {row: value for _, row, value in _entries(sections["RHS"])}
    bounds = [(0, None)] * len(columns)
    for kind, _, column, value in sections.get("BOUNDS", []):
        assert kind == "UP"
        bounds[columns[column]] = (0, Fraction(value))
    (objective,) = (name for name, kind in kinds.items() if kind == "N")
    rows = []
    for name, kind in kinds.items():
        if kind != "N":
            side = sides.get(name, 0)
            rows.append(
                (None if kind == "L" else side, matrix[name], None if kind == "G" else side)
            )
    return make_program([matrix[objective].get(j, 0) for j in range(len(columns))], bounds, rows)
