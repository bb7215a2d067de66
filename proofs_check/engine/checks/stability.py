"""Checks of who deviates in a gadget, for every subsidy pattern and all values of its symbols."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from exactgame.clock import Clock
from exactgame.errors import InputError, quoted
from exactgame.model.game import Node
from exactgame.model.numbers import describe
from exactgame.solvers.result import printable
from exactgame.solvers.stability.check import check
from proofs_check.algebra.conditions import Condition, decide
from proofs_check.algebra.functions import Point
from proofs_check.algebra.signs import NEGATIVE, NONNEGATIVE
from proofs_check.engine.certificates import Draft, StabilityDraft, certified
from proofs_check.engine.checks.truth import truth_of
from proofs_check.engine.claim import Check, Shard
from proofs_check.engine.feasible_range import Requirement, derive_range
from proofs_check.engine.gadget import Gadget, Pattern
from proofs_check.engine.outcomes import MOST_ROWS, Counterexample, Outcome, PathRow, Row
from proofs_check.engine.sketches import Finding, Sketchbook
from proofs_check.engine.symbolic_paths import Domain, Explored, PathSearch, Route, margin_formula

_MOST_PICTURES = 10


class Obligation(NamedTuple):
    """What must be proved of one gadget under one subsidy pattern."""

    search: PathSearch
    players: list[int]
    pattern: Pattern
    stable: bool
    requirement: Requirement
    explored: list[tuple[Route, Explored]]

    @property
    def label(self) -> str:
        gadget = self.search.gadget
        paid = ", ".join(name for name in gadget._subsidizable if name in self.pattern) or "none"
        return f"{gadget.name}; subsidised: {paid}" if gadget._subsidizable else gadget.name


class Stability(Check):
    """No player gains by any path exactly when `stable` says so.

    `stable` is True, False, or a function of the set of subsidised names. `players` limits the
    statement to some players, and `given` to the patterns for which it returns true.
    """

    def __init__(
        self,
        *gadgets: Gadget,
        stable: bool | Callable[[Pattern], bool] = True,
        players: Iterable[Node] | None = None,
        given: Callable[[Pattern], bool] | None = None,
        scope: str | None = None,
    ) -> None:
        if not gadgets or not all(isinstance(gadget, Gadget) for gadget in gadgets):
            raise InputError(f"Stability: expected one Gadget or more, got {quoted(gadgets)}")
        if not (isinstance(stable, bool) or callable(stable)):
            raise InputError(f"stable: expected True, False or a function, got {quoted(stable)}")
        if given is not None and not callable(given):
            raise InputError(f"given: expected a function, got {quoted(given)}")
        self.gadgets, self._stable, self._given = gadgets, stable, given
        self._picked: dict[tuple[str, ...], list[Pattern]] = {}
        named = [players] if isinstance(players, str | int) else players
        self._names = None if named is None else list(named)
        if not all(map(self._players, gadgets)):
            raise InputError("players: the list is empty")
        self.scope = scope or _scope(gadgets, given is not None, self._names)

    def _players(self, gadget: Gadget) -> list[int]:
        if self._names is None:
            return list(gadget._state.network.players)
        return [gadget._player(name) for name in self._names]

    def _obligations(self, clock: Clock) -> Iterator[Obligation]:
        for gadget in self.gadgets:
            yield from self._obligations_of(gadget, clock)

    def _obligations_of(
        self, gadget: Gadget, clock: Clock, domain: Domain | None = None
    ) -> Iterator[Obligation]:
        search, players = PathSearch(gadget, clock, domain), self._players(gadget)
        for pattern in self._given_patterns(gadget):
            stable = self._expected(pattern)
            paid = gadget._paid(pattern)
            owns = [search.own_route(player, paid) for player in players]
            explored = [(own, search.explore(own, paid)) for own in owns]
            requirement = _requirement(search, explored, stable)
            yield Obligation(search, players, pattern, stable, requirement, explored)

    def _given_patterns(self, gadget: Gadget) -> Iterable[Pattern]:
        if self._given is None:
            return gadget._patterns()
        if (names := tuple(gadget._subsidizable)) not in self._picked:
            patterns = gadget._patterns()
            self._picked[names] = [p for p in patterns if truth_of(self._given(p), "given")]
        if not self._picked[names]:
            raise InputError(f"given: it is false for every subsidy pattern of {gadget.name}")
        return self._picked[names]

    def _expected(self, pattern: Pattern) -> bool:
        answer: object = self._stable(pattern) if callable(self._stable) else self._stable
        if answer is None:
            raise InputError("stable: the function returned None; it must return True or False")
        return truth_of(answer, "stable")

    def _run(self, clock: Clock, shard: Shard) -> Outcome:
        rows: list[Row] = []
        outcome = Outcome("proved", self.scope, 0)
        drafts: dict[PathSearch, StabilityDraft] = {}
        sketchbook = Sketchbook()
        by_z3 = any(gadget._needs_z3 for gadget in self.gadgets)
        for number, obligation in enumerate(self._obligations(clock), 1):
            failure, asked = settle(obligation, clock)
            by_z3 |= asked
            sketchbook.add(Finding(*obligation[:4], failure))
            if failure is None:
                _note(drafts, obligation)
            if number <= MOST_ROWS:
                rows.append(self._row(obligation, failure))
            if isinstance(failure, Counterexample) and outcome.status != "refuted":
                outcome = Outcome("refuted", self.scope, 0, counterexample=failure)
            elif isinstance(failure, str) and outcome.status == "proved":
                outcome = Outcome("undecided", self.scope, 0, note=f"{obligation.label}: {failure}")
            if outcome.status == "refuted" and number >= MOST_ROWS:
                break
        if outcome.status == "refuted":
            outcome = self._with_range(outcome, clock)
        elif outcome.status == "proved":
            outcome = certified(outcome, (each.finished() for each in drafts.values()), clock)
        if not outcome.proofs:
            outcome = replace(outcome, sketches=sketchbook.sketches(_MOST_PICTURES))
        pictures = tuple(gadget._picture() for gadget in self.gadgets[-_MOST_PICTURES:])
        return replace(outcome, cases=number, table=tuple(rows), pictures=pictures, by_z3=by_z3)

    def _drafts(self, gadget: Gadget, clock: Clock, domain: Domain) -> Iterator[Draft]:
        """What the verifier needs to confirm this check on a part of one gadget's region."""
        drafts: dict[PathSearch, StabilityDraft] = {}
        for obligation in self._obligations_of(gadget, clock, domain):
            _note(drafts, obligation)
        return (each.finished() for each in drafts.values())

    def _with_range(self, outcome: Outcome, clock: Clock) -> Outcome:
        """A refuted claim about one parameter may still hold for some of its values."""
        regions = {str(gadget._region) for gadget in self.gadgets}
        if len(regions) > 1 or len((line := self.gadgets[0]._region).axes) != 1:
            return outcome
        requirements = [obligation.requirement for obligation in self._obligations(clock)]
        return replace(outcome, range=derive_range(line, requirements))

    def _row(self, obligation: Obligation, failure: Counterexample | str | None) -> Row:
        search, _, pattern, stable, _, explored = obligation
        paid, owns = search.gadget._paid(pattern), [own for own, _ in explored]
        pairs = [(route, own) for own in owns if (route := search.closest(own, paid, stable))]
        finding = "stable" if stable else "deviates"
        path_is = "rejected alternative" if stable else "deviation"
        if failure is not None:
            path_is = "closest path"
            finding = "UNDECIDED" if isinstance(failure, str) else f"FAILS, expected {finding}"
        label = obligation.label
        if len(self.gadgets) == 1:  # The scope names it.
            label = label.removeprefix(f"{search.gadget.name}; ")
        if not pairs:
            return Row(label, f"{finding}: there is no other path")
        route, own = min(pairs, key=lambda pair: pair[0].at_example - pair[1].at_example)
        return PathRow.of(label, finding, search.label(route), path_is, margin_formula(route, own))


def _note(drafts: dict[PathSearch, StabilityDraft], obligation: Obligation) -> None:
    search, players, pattern, stable, _, explored = obligation
    if search not in drafts:
        drafts[search] = StabilityDraft(search, players)
    drafts[search].add(pattern, stable, explored)


def _requirement(
    search: PathSearch, explored: list[tuple[Route, Explored]], stable: bool
) -> Requirement:
    """A path inside the gadget is real; one that leaves it is a lower bound on real ones."""
    margins = [
        (search.margin(route, own), route.leaves_gadget)
        for own, found in explored
        for route in found.deviations
    ]
    possible = tuple(dict.fromkeys(margin for margin, _ in margins))
    real = tuple(dict.fromkeys(margin for margin, leaves in margins if not leaves))
    if stable:
        sufficient, necessary = (Condition(terms, NONNEGATIVE) for terms in (possible, real))
    else:
        sufficient, necessary = (Condition(terms, NEGATIVE, False) for terms in (real, possible))
    return Requirement(sufficient, necessary)


def discharge(obligation: Obligation, clock: Clock) -> Counterexample | str | None:
    """None if the obligation holds; else a counterexample, or why it stays open."""
    return settle(obligation, clock)[0]


def settle(obligation: Obligation, clock: Clock) -> tuple[Counterexample | str | None, bool]:
    """As `discharge`, and whether it was z3 that decided."""
    sufficient, necessary = obligation.requirement
    region, example = obligation.search.region, obligation.search.gadget._example
    if not necessary.met_at(example):
        return _counterexample(obligation, example), False
    if (decision := decide(sufficient, region, clock)).holds:
        return None, decision.by_z3
    if necessary != sufficient:
        decision = decide(necessary, region, clock)
    if decision.point is not None:
        return _counterexample(obligation, decision.point), decision.by_z3
    if decision.holds:
        why = "it depends on paths outside the gadget; raise 'outside', or enlarge the gadget"
    elif decision.algebraic:
        why = "it fails at an irrational point, and no game with rational weights was found to fail"
    else:
        why = "found neither a proof nor a counterexample in rational numbers"
    return why, False


def _counterexample(obligation: Obligation, point: Point) -> Counterexample:
    gadget = obligation.search.gadget
    game = gadget._game_at(point, gadget._paid(obligation.pattern))
    label = "; ".join(filter(None, [obligation.label, gadget._region.describe(point)]))
    names = list(map(gadget._name, obligation.players))
    # Dijkstra's algorithm on the numbers confirms what the search over symbols found.
    moving = [name for name in names if game.best_response(name).cost < game.cost(name)]
    if bool(moving) != obligation.stable:
        raise RuntimeError(f"the symbolic and the numeric search disagree on {label}")
    if obligation.stable:
        gain = describe(game.cost(moving[0]) - game.best_response(moving[0]).cost)
        reason = (
            f"Player {printable(str(moving[0]))} should stay, but another path saves her {gain}."
        )
    elif len(names) == 1:
        reason = f"Player {printable(str(names[0]))} should have a better path, but has none."
    else:
        among = (
            "" if len(names) == len(game.players) else f" among {_listed(list(map(str, names)))}"
        )
        reason = f"Some player{among} should have a better path, but none has."
    return Counterexample(label, reason, check(game), tuple(moving[:1] or names))


def _listed(names: list[str]) -> str:
    return ", ".join(map(printable, names[:8])) + (", ..." if len(names) > 8 else "")


def _scope(gadgets: tuple[Gadget, ...], some_patterns: bool, players: list[Node] | None) -> str:
    parts = [gadgets[0].name if len(gadgets) == 1 else f"{len(gadgets)} gadgets", "all paths"]
    if players is not None:
        parts[1] += f" of player{'s' * (len(players) > 1)} {_listed(list(map(str, players)))} only"
    if any(gadget._subsidizable for gadget in gadgets):
        parts.append("the given subsidy patterns" if some_patterns else "every subsidy pattern")
    regions = "; or ".join(dict.fromkeys(str(gadget._region) for gadget in gadgets))
    return ", ".join(filter(None, [*parts, regions]))
