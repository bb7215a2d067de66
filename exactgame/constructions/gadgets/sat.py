"""The gadgets of Theorem 12. A literal is a signed integer, as in DIMACS files.

`heavy` is the paper's K, and `load` is n_j for the label j of the literal's variable. Both may be
symbols.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from exactgame.constructions.blueprint import Blueprint, Quantity, quantity
from exactgame.constructions.size_limits import size_within
from exactgame.errors import InputError

LABELS = range(1, 10)


@dataclass(frozen=True)
class LiteralGadget:
    """The gadget of literal ℓ in clause c: `start` is l(c,ℓ), `middle` u(c,¬ℓ) and `end` u(c,ℓ).

    Subsidising `false_edge`, from `start` to `middle`, makes ℓ false. Subsidising `true_edge`,
    from `middle` to `end`, makes it true.
    """

    clause: str
    literal: int
    load: Quantity
    start: str
    middle: str
    end: str
    v1: str
    v2: str
    v3: str
    false_edge: int
    true_edge: int


@dataclass(frozen=True)
class ClauseGadget:
    """Three literal gadgets in a chain from the root, and the clause player v(c)."""

    literals: tuple[LiteralGadget, ...]
    player: str


@dataclass(frozen=True)
class ConsistencyGadget:
    """The players u1 and u2, and the nodes that the tree hangs them on."""

    first: LiteralGadget
    second: LiteralGadget
    players: tuple[str, str]
    anchors: tuple[str, str]


def label_load(label: int) -> int:
    """The paper's n_j for the label j, from 1 to 9.

    >>> label_load(9), label_load(8), len(str(label_load(1)))
    (7, 196, 370)
    """
    return int(28**2 ** (9 - size_within(label, "label", 1, 9)) // 4)


def literal_name(literal: int) -> str:
    return f"x{literal}" if literal > 0 else f"~x{-literal}"


def add_literal(
    blueprint: Blueprint,
    clause: str,
    literal: int,
    *,
    load: Quantity,
    heavy: Quantity,
    start: str | None = None,
) -> LiteralGadget:
    """Add a literal gadget whose node l(c,ℓ) is `start`, by default the root."""
    n, k = quantity(load, "load"), quantity(heavy, "heavy")
    start = blueprint.root if start is None else start
    middle = f"u({clause},{literal_name(-literal)})"
    end, v1, v2, v3 = (f"{v}({clause},{literal_name(literal)})" for v in ("u", "v1", "v2", "v3"))
    false_edge = blueprint.add_edge(start, middle, 1, tree=True, role="literal.l-ubar")
    true_edge = blueprint.add_edge(middle, end, 1, tree=True, role="literal.ubar-u")
    blueprint.add_edge(start, v1, k, tree=True, role="literal.l-v1")
    blueprint.add_edge(v1, v2, k, tree=True, role="literal.v1-v2")
    blueprint.add_edge(v3, end, k, tree=True, role="literal.v3-u")
    blueprint.add_edge(start, v3, k + 1 / (n - 3), role="literal.l-v3")
    blueprint.add_edge(v2, end, 3 * k / 2 - 1 / (n + 1), role="literal.v2-u")
    return LiteralGadget(clause, literal, n, start, middle, end, v1, v2, v3, false_edge, true_edge)


def add_clause(
    blueprint: Blueprint,
    clause: str,
    literals: Sequence[int],
    *,
    loads: Sequence[Quantity],
    heavy: Quantity,
) -> ClauseGadget:
    """Add a clause gadget and its literal gadgets. The literals come in order of rising label."""
    if not len(literals) == len({abs(literal) for literal in literals}) == len(loads) == 3:
        raise InputError(f"clause {clause}: expected three different variables and their loads")
    k = quantity(heavy, "heavy")
    chain: list[LiteralGadget] = []
    for literal, load in zip(literals, loads, strict=True):
        start = chain[-1].end if chain else blueprint.root
        chain.append(add_literal(blueprint, clause, literal, load=load, heavy=k, start=start))
    n1, n2, n3 = (gadget.load for gadget in chain)
    player = f"v({clause})"
    blueprint.add_edge(player, chain[-1].end, k, tree=True, role="clause.v-u")
    direct = k + 1 / n1 + 1 / (n2 - 3) + 1 / (n3 - 3)
    blueprint.add_edge(player, blueprint.root, direct, role="clause.v-r")
    return ClauseGadget(tuple(chain), player)


def add_same_consistency(
    blueprint: Blueprint, first: LiteralGadget, second: LiteralGadget, *, heavy: Quantity
) -> ConsistencyGadget:
    """Add the ℓ-ℓ gadget between two appearances of one literal."""
    if second.literal != first.literal:
        raise InputError("the ℓ-ℓ consistency gadget joins two gadgets of the same literal")
    n, k = first.load, quantity(heavy, "heavy")
    u1, u2 = _consistency_players(first, second)
    blueprint.add_edge(u1, first.middle, k, tree=True, role="same.u1-first")
    blueprint.add_edge(u1, second.middle, k + 1 / (2 * n), role="same.u1-second")
    blueprint.add_edge(u2, second.middle, k, tree=True, role="same.u2-second")
    blueprint.add_edge(u2, first.middle, k + 1 / (2 * n), role="same.u2-first")
    return ConsistencyGadget(first, second, (u1, u2), (first.middle, second.middle))


def add_opposite_consistency(
    blueprint: Blueprint, first: LiteralGadget, second: LiteralGadget, *, heavy: Quantity
) -> ConsistencyGadget:
    """Add the ℓ-¬ℓ gadget between an appearance of a literal and one of its negation."""
    if second.literal != -first.literal:
        raise InputError("the ℓ-¬ℓ consistency gadget joins gadgets of opposite literals")
    n, k = first.load, quantity(heavy, "heavy")
    u1, u2 = _consistency_players(first, second)
    blueprint.add_edge(u1, first.end, k, tree=True, role="opposite.u1-first")
    blueprint.add_edge(u1, second.middle, k + 1 / n + 1 / (2 * n * n), role="opposite.u1-second")
    blueprint.add_edge(u2, second.middle, k, tree=True, role="opposite.u2-second")
    blueprint.add_edge(u2, first.end, k, role="opposite.u2-first")
    return ConsistencyGadget(first, second, (u1, u2), (first.end, second.middle))


def _consistency_players(first: LiteralGadget, second: LiteralGadget) -> tuple[str, str]:
    place = f"({first.clause},{second.clause},{literal_name(first.literal)})"
    return f"u1{place}", f"u2{place}"


def add_auxiliary(
    blueprint: Blueprint,
    gadget: ClauseGadget | LiteralGadget,
    *,
    consistency: Iterable[ConsistencyGadget] = (),
) -> None:
    """Add the leaves that bring the loads of each pair of light edges to n_j and n_j − 3.

    `consistency` lists the consistency gadgets that touch `gadget`, which is a whole clause or a
    literal gadget with nothing else behind it.
    """
    anchors = [anchor for link in consistency for anchor in link.anchors]
    if isinstance(gadget, LiteralGadget):
        ends = [(gadget, gadget.load - 5, "auxiliary.u-alone")]
    else:
        first, second, third = gadget.literals
        ends = [
            (first, first.load - second.load - 7, "auxiliary.u-first"),
            (second, second.load - third.load - 7, "auxiliary.u-second"),
            (third, third.load - 6, "auxiliary.u-third"),
        ]
    for literal, count, role in ends:
        at_middle = 2 - anchors.count(literal.middle)
        blueprint.add_leaves(literal.middle, at_middle, role="auxiliary.ubar")
        blueprint.add_leaves(literal.end, count - anchors.count(literal.end), role=role)
