"""Completing drafts: the verifier lists the goals that need a lemma, and then judges the whole."""

from collections.abc import Iterable
from dataclasses import replace

from exactgame.clock import Clock
from exactgame.model.game import Json
from exactgame.verifier.core.limits import Meter, OverLimit, limited
from exactgame.verifier.core.rules import Rejected
from exactgame.verifier.symbolic.proof import allow_work, reject_goal, replay
from exactgame.verifier.symbolic.region import Region, Unproved
from exactgame.verifier.symbolic.signs import Fact
from proofs_check.engine.certificates.drafts import Draft
from proofs_check.engine.certificates.lemma_search import LemmaSearch
from proofs_check.engine.outcomes import Outcome

_WORK_FOR_A_SEARCH = 6_000_000  # In the verifier's units, which are the same on every machine.
# No lemma can show that an argument of H is nonnegative, and the engine sees more than expansion.
_BEYOND_THE_FORMAT = ("size-limit", "harmonic-argument")


def certified(outcome: Outcome, drafts: Iterable[Draft], clock: Clock) -> Outcome:
    """A proved outcome, with its proofs if all could be completed.

    It is no longer proved if the verifier finds fault with one.
    """
    proofs = []
    try:
        for draft in drafts:
            clock.check()
            if (proof := _completed(draft, clock)) is None:
                return outcome
            proofs.append((draft.statement, proof))
    except OverLimit:
        return outcome
    except Rejected as rejection:
        if rejection.rule in _BEYOND_THE_FORMAT:
            return outcome
        note = f"the engine found a proof, but the verifier rejects it: {rejection}"
        return replace(outcome, status="undecided", note=note, range=None)
    return replace(outcome, proofs=tuple(proofs))


def _replay(statement: Json, proof: Json, unproved: Unproved) -> None:
    """Under the limits that a file with this one statement would have."""
    with limited(Meter([statement, proof])):
        allow_work([statement, proof])
        replay(statement, proof, unproved)


def _completed(draft: Draft, clock: Clock) -> Json | None:
    goals: dict[frozenset[Fact], tuple[Region, str]] = {}

    def note(region: Region, denial: frozenset[Fact], rule: str) -> None:
        goals[denial] = region, rule

    proof: Json = {"lemmas": [], **draft.proof}
    _replay(draft.statement, proof, note)
    for denial, (region, rule) in goals.items():
        search = LemmaSearch(draft, region, clock)
        if search.has_point(denial):
            # The verifier does not use that counts are whole, so it may ask for too much.
            if not draft.region.whole_values:
                reject_goal(region, denial, rule)
            return None
        with limited(Meter(None, allowed=_WORK_FOR_A_SEARCH)):
            if (lemma := search.lemma(denial)) is None:
                return None
        proof["lemmas"].append(lemma)
    if goals:  # Without any, the first replay was one that accepted.
        _replay(draft.statement, proof, reject_goal)
    return proof
