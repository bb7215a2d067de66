"""A script: z3's optimiser reads SMT-LIB, and prints its verdict and the variables that are true.

It is run by its path, with its parent's process id and import path as arguments.
"""

import os
import sys
import time
from threading import Thread

_SECONDS_BETWEEN_POLLS = 0.5


def _end_with(parent: int) -> None:
    """A parent that was killed cannot stop this process."""
    while os.getppid() == parent:
        time.sleep(_SECONDS_BETWEEN_POLLS)
    os._exit(1)


def _main() -> None:
    if os.name == "posix":  # Elsewhere a launcher may stand between the two.
        Thread(target=_end_with, args=[int(sys.argv[1])], daemon=True).start()
    sys.path[:] = sys.argv[2:]
    import z3  # type: ignore[import-untyped, unused-ignore]

    solver = z3.Optimize()
    solver.from_string(sys.stdin.read())
    if (verdict := solver.check()) == z3.unknown:
        sys.exit(solver.reason_unknown())
    model = solver.model() if verdict == z3.sat else {}
    print(verdict, *(variable.name() for variable in model if z3.is_true(model[variable])))


if __name__ == "__main__":
    _main()
