"""One step of a search. It depends on its task alone, so any worker gives the same candidate."""

from random import Random
from typing import NamedTuple

import numpy as np

from exactgame.clock import Clock
from exactgame.search.annealing import annealed, hopped, rounded
from exactgame.search.landscape import normalised
from exactgame.search.objectives import OBJECTIVES, Candidate, Objective
from exactgame.search.shapes import Draft, Shape

_FRESH, _SAME_SHAPE = 0.3, 0.4


class Task(NamedTuple):
    objective: str
    players: int
    seed: int
    step: int
    parents: tuple[Candidate, ...]


def take_step(task: Task, clock: Clock | None = None) -> Candidate:
    """Start afresh or from one of the best so far, then anneal, polish and round."""
    clock = clock or Clock()
    objective, rng = OBJECTIVES[task.objective], Random(f"{task.seed}/{task.step}")
    fresh = not task.parents or rng.random() < _FRESH
    shape, drafted = _draft(objective, task.players, () if fresh else task.parents, rng)
    landscape, weights = objective.landscape(shape), normalised(np.array(drafted))
    if fresh or rng.random() < 0.3:
        weights = annealed(landscape, weights, rng, objective.annealing_moves, clock)
    weights = hopped(landscape, weights, rng, objective.hops, clock)
    estimate, whole = rounded(landscape, weights, clock)
    return Candidate(round(estimate, 7), shape, whole)


def estimated(objective: Objective, shape: Shape, weights: tuple[int, ...]) -> Candidate:
    estimate = objective.landscape(shape).ratio(normalised(np.array(_scaled(weights))))
    return Candidate(round(estimate, 7), shape, weights)


def _draft(
    objective: Objective, players: int, parents: tuple[Candidate, ...], rng: Random
) -> Draft:
    while True:
        if parents:
            parent = parents[int(len(parents) * rng.random() ** 2)]
            draft = parent.shape, _scaled(parent.weights)
            if rng.random() > _SAME_SHAPE:
                draft = objective.changed(*draft, rng)
        else:
            draft = objective.fresh(players, rng)
        if objective.accepts(draft[0], players):
            return draft


def _scaled(weights: tuple[int, ...]) -> list[float]:
    heaviest = max(weights)
    return [weight / heaviest for weight in weights]
