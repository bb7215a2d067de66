"""Each gadget of Theorem 12 as a small game of its own, to solve or to draw."""

from collections.abc import Sequence

from exactgame.constructions.blueprint import Blueprint
from exactgame.constructions.gadgets.sat import (
    add_auxiliary,
    add_literal,
    add_opposite_consistency,
    add_same_consistency,
    label_load,
)
from exactgame.constructions.reductions.sat import add_formula
from exactgame.constructions.sources.cnf import Formula
from exactgame.errors import InputError
from exactgame.model.game import Game
from exactgame.model.numbers import Number, abbreviated, exact

DEFAULT_HEAVY = 100


def _finished(blueprint: Blueprint, name: str, heavy: Number) -> Game:
    if (weight := exact(heavy, "heavy")) <= 1:
        raise InputError(f"heavy: K = {abbreviated(weight)} must exceed the light edges' weight, 1")
    return blueprint.game(comment=f"Theorem 12's {name}, and K = {weight}.")


def literal_game(*, label: int = 9, heavy: Number = DEFAULT_HEAVY) -> Game:
    """A literal gadget at the root, with the loads of this label."""
    blueprint = Blueprint()
    add_auxiliary(blueprint, add_literal(blueprint, "c1", 1, load=label_load(label), heavy=heavy))
    return _finished(blueprint, f"literal gadget with label {label}", heavy)


def consistency_game(
    *, opposite: bool = False, label: int = 9, heavy: Number = DEFAULT_HEAVY
) -> Game:
    """Two literal gadgets at the root, joined by the ℓ-ℓ gadget or, if `opposite`, the ℓ-¬ℓ one."""
    blueprint, load = Blueprint(), label_load(label)
    first = add_literal(blueprint, "c1", 1, load=load, heavy=heavy)
    second = add_literal(blueprint, "c2", -1 if opposite else 1, load=load, heavy=heavy)
    add = add_opposite_consistency if opposite else add_same_consistency
    link = add(blueprint, first, second, heavy=heavy)
    for gadget in (first, second):
        add_auxiliary(blueprint, gadget, consistency=[link])
    kind = "opposite literals" if opposite else "one literal"
    return _finished(blueprint, f"consistency gadget for {kind} with label {label}", heavy)


def clause_game(*, labels: Sequence[int] = (7, 8, 9), heavy: Number = DEFAULT_HEAVY) -> Game:
    """The gadget of the clause (x1, x2, x3), whose variables have these three labels."""
    if len(labels) != 3:
        raise InputError(f"labels: expected three, got {len(labels)}")
    blueprint = Blueprint()
    add_formula(blueprint, Formula([[1, 2, 3]]), heavy=heavy, labels=dict(enumerate(labels, 1)))
    return _finished(blueprint, f"clause gadget with labels {', '.join(map(str, labels))}", heavy)
