"""Checks that the builders make the paper's graphs, which every claim about a reduction assumes."""

from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from typing import Any, NamedTuple, TypeVar

from exactgame.constructions import Blueprint, ConstructionError
from exactgame.constructions.definitions.graph import Graph
from proofs_check.engine import Claim, Exhaustive, require
from proofs_check.engine.checks.finite import Cases

Case = TypeVar("Case")
Finding = TypeVar("Finding")


class Specimen(NamedTuple):
    """A built graph for `mutate` to change. `gadgets` has the nodes of one gadget of each kind."""

    name: str
    blueprint: Blueprint
    defined: Callable[[], Graph]
    gadgets: Mapping[str, Sequence[str]]


class BuiltGraphs(Exhaustive):
    """For each case, `build` gets through: it inspects what it builds, as the reductions do."""

    def __init__(
        self,
        cases: Cases,
        build: Callable[[Any], object],
        *,
        scope: str,
        specimen: Callable[[], Specimen] | None = None,
    ) -> None:
        @faults_refute
        def is_as_defined(case: object) -> None:
            build(case)

        super().__init__(cases, is_as_defined, scope=f"the built graph is the paper's: {scope}")
        self.specimen = specimen


def faults_refute(test: Callable[[Case], Finding]) -> Callable[[Case], Finding]:
    """For a test that builds a graph: one that is not the paper's is a counterexample."""

    @wraps(test)
    def guarded(case: Case) -> Finding:
        try:
            return test(case)
        except ConstructionError as fault:
            _refute(fault)
            raise

    return guarded


def fault_text(fault: ConstructionError) -> str:
    return f"The built graph is not the paper's: {fault.reason}."


def _refute(fault: ConstructionError) -> None:
    require(False, fault_text(fault), witness=fault.game)


class Unfounded(Claim):
    """What is left of a claim whose checks would have been cut from a faulty graph."""

    def __init__(self, id: str, fault: ConstructionError) -> None:
        scope = "the graph from which its checks are made"
        super().__init__(
            id,
            "The graph that this statement speaks of is built as the paper defines it.",
            Exhaustive([scope], lambda _: _refute(fault), scope=scope),
        )
