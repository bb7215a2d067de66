"""Reliability branching: probe a variable until its effect is known, then trust the average."""

from __future__ import annotations

from collections import defaultdict
from statistics import fmean

from exactgame.lp.binary.domain import Domain, Premises
from exactgame.lp.binary.guide import is_set
from exactgame.lp.binary.lines import Line
from exactgame.lp.binary.relaxation import Relaxation

_RELIABLE = 16
_LOOKAHEAD = 10
_LEAST_RISE = 1e-6


class Brancher:
    """Learns how fast the relaxation's value rises as each variable is pushed to 0 and to 1."""

    def __init__(self, relaxation: Relaxation) -> None:
        self._relaxation = relaxation
        self._rates: dict[tuple[int, int], list[float]] = defaultdict(list)
        self._branched: dict[Premises, tuple[int, float, float]] = {}

    def observe(self, domain: Domain) -> None:
        """Learn from the solution of a case that has just been branched into."""
        branched = self._branched.get(domain.premises[:-1])
        if branched and domain.premises and self._relaxation.support:
            variable, x, value = branched
            side, rise = domain.fixed[variable], max(0, self._relaxation.value - value)
            self._rates[variable, side].append(rise / abs(side - x))

    def choose(self, domain: Domain, limit: int) -> Line | None:
        """The premise that promises most on both sides; None if nothing is fractional."""
        relaxation = self._relaxation
        point = {v: x for v, x in relaxation.support.items() if x < 1 and v not in domain.fixed}
        if not point:
            return None
        room = max(_LEAST_RISE, limit / relaxation.dearest - relaxation.value)
        best, top, misses = 0, -1.0, 0
        for variable in sorted(point, key=lambda v: -_score(self._guess(v, point[v]), room)):
            score = _score(self._rises(variable, point[variable], room), room)
            best, top, misses = (variable, score, 0) if score > top else (best, top, misses + 1)
            if misses == _LOOKAHEAD:
                break
        self._branched[domain.premises] = best, point[best], relaxation.value
        return is_set(best)

    def _guess(self, variable: int, x: float) -> tuple[float, float]:
        down, up = (fmean(self._rates[variable, side] or [1]) for side in (0, 1))
        return down * x, up * (1 - x)

    def _rises(self, variable: int, x: float, room: float) -> tuple[float, float]:
        if len(self._rates[variable, 0]) >= _RELIABLE:
            return self._guess(variable, x)
        self._relaxation.clock.check()
        down, up = self._relaxation.probe(variable)
        self._rates[variable, 0].append(min(down, room) / x)
        self._rates[variable, 1].append(min(up, room) / (1 - x))
        return down, up


def _score(rises: tuple[float, float], room: float) -> float:
    down, up = (max(_LEAST_RISE, min(rise, room)) for rise in rises)
    return down * up
