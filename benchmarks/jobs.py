"""Work that needs a process of its own: `python -m benchmarks.jobs NAME ARGUMENT...`."""

from __future__ import annotations

import random
import re
import sys
from pathlib import Path


def round_to_floats(source: str, target: str) -> None:
    """HiGHS reads no fractions, so it gets the LP with them divided out, free of charge."""
    fraction = re.compile(r"(\d+)/(\d+)")

    def divided(match: re.Match[str]) -> str:
        return repr(int(match[1]) / int(match[2]))

    sys.set_int_max_str_digits(0)
    with Path(source).open() as lines, Path(target).open("w") as rounded:
        rounded.writelines(fraction.sub(divided, line) for line in lines if line[0] != "\\")


def highs(path: str) -> None:
    import highspy

    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.readModel(path)
    solver.run()
    if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        print("optimum", solver.getObjectiveValue())


def networkx_grid(side_text: str) -> None:
    """Build a grid like ours in memory, with integer nodes, and find its MST."""
    import networkx

    side, draw = int(side_text), random.Random(1).random
    graph = networkx.Graph()
    across = ((node, node + 1) for node in range(side * side) if (node + 1) % side)
    down = ((node, node + side) for node in range(side * side - side))
    for pairs in (across, down):
        graph.add_weighted_edges_from((u, v, 10 + int(11 * draw())) for u, v in pairs)
    print(networkx.minimum_spanning_tree(graph).number_of_edges())


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
