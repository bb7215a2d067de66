"""Checks that some states are a game's only equilibria."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from exactgame.clock import Clock
from exactgame.constructions.blueprint import Blueprint
from exactgame.errors import InputError, quoted
from exactgame.model.validation import as_list
from proofs_check.algebra.functions import Expression
from proofs_check.engine.all_states import AllStates, edges_of, key
from proofs_check.engine.certificates import Draft, certified
from proofs_check.engine.certificates.drafts import region_keys, witness
from proofs_check.engine.checks.stability import Stability, settle
from proofs_check.engine.claim import Check, Shard
from proofs_check.engine.feasible_range import derive_range
from proofs_check.engine.gadget import Pattern
from proofs_check.engine.outcomes import MOST_ROWS, Counterexample, Outcome, Row
from proofs_check.engine.sketches import Finding, with_sketch
from proofs_check.engine.symbolic_paths import PathSearch


class Equilibria(Check):
    """Wherever `where` holds, the game's equilibria are exactly `states`.

    A state is a tree's edges, or a path for each player. Without `exactly`, the statement is only
    that no other state is an equilibrium.
    """

    def __init__(
        self,
        blueprint: Blueprint,
        states: Iterable[Iterable[Any]],
        *,
        where: Iterable[Expression] = (),
        exactly: bool = True,
        scope: str | None = None,
    ) -> None:
        if not isinstance(exactly, bool):
            raise InputError(f"exactly: expected True or False, got {quoted(exactly)}")
        self._states, self._exactly = AllStates(blueprint, where, "Equilibria"), exactly
        named = map(self._states.read, as_list(states, "Equilibria: states"))
        self._named = {key(state): edges_of(state) for state in named}
        self.scope = scope or self._states.scope

    def _run(self, clock: Clock, shard: Shard) -> Outcome:
        game, region = self._states.gadget, self._states.region
        checks = {stable: Stability(game, stable=stable) for stable in (True, False)}
        gadgets = sorted(
            self._states.gadgets(clock), key=lambda g: key(g._state) not in self._named
        )
        rows, requirements, witnesses = list[Row](), [], {}
        counterexample, note, by_z3 = None, "", game._needs_z3
        # The first state that fails is drawn, or else the first of all.
        drawn = Finding(PathSearch(gadgets[0], clock), checks[True]._players(game), Pattern(), True)
        for gadget in gadgets:
            stable = key(gadget._state) in self._named
            if stable and not self._exactly:
                rows.append(Row(gadget.name, "may be an equilibrium"))
                continue
            (obligation,) = checks[stable]._obligations_of(gadget, clock)
            failure, asked = settle(obligation, clock)
            by_z3 |= asked
            finding = Finding(*obligation[:4], failure)
            drawn = max(drawn, finding, key=lambda each: each.interest[:2])
            requirements.append(obligation.requirement)
            if len(rows) < MOST_ROWS:
                rows.append(checks[stable]._row(obligation, failure))
            if failure is None:
                shown = witness(obligation.search, obligation.explored, stable, region)
                witnesses[key(gadget._state)] = shown
            elif isinstance(failure, Counterexample):
                counterexample = counterexample or failure
            else:
                note = note or f"{gadget.name}: {failure}"
        outcome = Outcome("proved", self.scope, len(gadgets), tuple(rows[:MOST_ROWS]), by_z3=by_z3)
        outcome = replace(outcome, pictures=(gadgets[0]._picture(),))
        if counterexample is not None:
            found = derive_range(region, requirements) if len(region.axes) == 1 else None
            outcome = replace(outcome, status="refuted", counterexample=counterexample, range=found)
            return with_sketch(outcome, drawn)
        if note:
            return with_sketch(replace(outcome, status="undecided", note=note), drawn)
        statement = {
            "kind": "equilibria",
            **region_keys(region, game._example),
            "game": self._states.written(),
            "states": list(self._named.values()),
            "stable": self._exactly,
        }
        draft = Draft(statement, {"states": witnesses}, region, game._weights)
        return with_sketch(certified(outcome, [draft], clock), drawn)
