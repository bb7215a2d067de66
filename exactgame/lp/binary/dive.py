"""A first solution by propagation and backtracking, for rows that greed cannot meet."""

from collections import Counter

from exactgame.clock import Clock
from exactgame.lp.binary.inequalities import Inequality
from exactgame.lp.binary.propagation import Domain

# Each decision looks at every row, so a larger program gets fewer of them.
_MOST_ROW_VISITS = 3_000_000
_FIRST_RESTART, _RESTART_GROWTH = 20, 1.5


def any_solution(root: Domain, clock: Clock) -> set[int] | None:
    """Meet the row that has failed most often first, and start afresh now and then."""
    failures: Counter[Inequality] = Counter()
    conflicts, restart = 0, float(_FIRST_RESTART)
    pending: list[tuple[Domain, dict[int, int]]] = [(root, {})]
    for _ in range(_MOST_ROW_VISITS // (len(root.need) + 500)):
        if not pending or clock.expired():
            break
        parent, decision = pending.pop()
        domain = parent.copy()
        domain.fix([], decision, [])
        if conflict := domain.propagate([]):
            failures[conflict] += 1
            conflicts += 1
            if conflicts >= restart:
                pending, restart = [(root, {})], restart * _RESTART_GROWTH + _FIRST_RESTART
        elif domain.is_open():
            terms = max(domain.open_rows(), key=failures.__getitem__).terms
            variable = max(terms.keys() - domain.fixed.keys(), key=lambda v: abs(terms[v]))
            helpful = int(terms[variable] > 0)
            pending += [(domain, {variable: 1 - helpful}), (domain, {variable: helpful})]
        else:
            return set(domain.ones())
    return None
