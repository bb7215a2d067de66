"""Better weights for one shape: annealing, hops between LP optima, and rounding."""

from itertools import chain
from math import exp, gcd, log
from random import Random

import numpy as np

from exactgame.clock import Clock
from exactgame.search.landscape import GRID, Floats, Landscape, normalised

_FINEST_MARGIN = 1e-5
_MARGINS = (1e-2, 1e-3, 3e-4, 1e-4, 3e-5)
# How much of the ratio may be given up for shorter numbers.
_ROUNDING_LOSS = 5e-5


def shaken(weights: Floats, rng: Random, strength: float) -> Floats:
    """Scale one edge, a run of edges or each edge; or make one edge free, or equal to another."""
    changed, size = weights.copy(), len(weights)
    kind, edge = rng.random(), rng.randrange(size)
    if kind < 0.4:
        changed[edge] = (changed[edge] or rng.random()) * exp(rng.gauss(0, 3 * strength))
    elif kind < 0.55:
        changed[edge : rng.randint(edge + 1, size)] *= exp(rng.gauss(0, strength))
    elif kind < 0.6:
        changed[edge] = 0
    elif kind < 0.7:
        changed[edge] = changed[rng.randrange(size)]
    else:
        changed *= [exp(rng.gauss(0, strength)) for _ in range(size)]
    return normalised(changed)


def annealed(
    landscape: Landscape, weights: Floats, rng: Random, moves: int, clock: Clock
) -> Floats:
    ratio = landscape.ratio(weights)
    best = ratio, weights
    for move in range(moves):
        clock.check()
        heat = 1 - move / moves
        trial = shaken(weights, rng, 0.02 + 0.3 * heat)
        if (found := landscape.ratio(trial)) >= ratio + 0.01 * heat * log(1 - rng.random()):
            ratio, weights = found, trial
            best = max(best, (ratio, weights), key=lambda pair: pair[0])
    return best[1]


def hopped(landscape: Landscape, weights: Floats, rng: Random, hops: int, clock: Clock) -> Floats:
    """Polish, then keep disturbing the best weights and polishing again."""
    ratio = landscape.ratio(weights)
    for hop in range(hops):
        clock.check()
        guide, ambition = weights, 0.0
        if hop:
            guide = shaken(weights, rng, 0.1 * rng.random() ** 2)
            ambition = 0.03 * rng.random() ** 3
        trial = landscape.polished(guide, _FINEST_MARGIN, ambition)
        if (found := landscape.ratio(trial)) >= ratio:
            ratio, weights = found, trial
    return weights


def rounded(landscape: Landscape, weights: Floats, clock: Clock) -> tuple[float, tuple[int, ...]]:
    """Small whole numbers with nearly the same ratio, and their ratio.

    Rounding would undo deviations that barely pay, so coarse scales start from wider margins.
    """
    least_ratio = landscape.ratio(weights) - _ROUNDING_LOSS
    roomy = ((landscape.polished(weights, margin), 3 / margin) for margin in _MARGINS)
    for source, largest in chain(roomy, [(weights, GRID)]):
        clock.check()
        if landscape.ratio(source) >= least_ratio:
            scales = np.unique(np.geomspace(1, largest, 60).round())
            for whole in np.round(scales[:, np.newaxis] * source):
                if (ratio := landscape.ratio(normalised(whole))) >= least_ratio:
                    return ratio, _lowest_terms(whole)
    raise AssertionError("the last scale leaves the weights as they are")


def _lowest_terms(whole: Floats) -> tuple[int, ...]:
    numbers = [round(weight) for weight in whole.tolist()]
    return tuple(number // gcd(*numbers) for number in numbers)
