"""Confirming that a theorem proves its statement, has an example, and uses no other axiom."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from exactgame.clock import Clock, OutOfTime
from proofs_check.coq import toolchain
from proofs_check.coq.toolchain import LIBRARY, SOURCES, BuildError

# What the standard library's real numbers rest on, by the full names.
REAL_AXIOMS = (
    "Coq.Reals.ClassicalDedekindReals.sig_not_dec",
    "Coq.Reals.ClassicalDedekindReals.sig_forall_dec",
    "Coq.Logic.FunctionalExtensionality.functional_extensionality_dep",
    "Coq.Logic.Classical_Prop.classic",
)
_NO_AXIOMS = "Closed under the global context"


@dataclass(frozen=True)
class Theorem:
    """A statement of `stated_in`, which `folder` proves in Proved.v and exemplifies in Examples.v.

    Only one with `reals`, in which e or ln appears, may use `REAL_AXIOMS`.
    """

    statement: str
    folder: str
    reals: bool = False
    refuted: bool = False
    stated_in: str = "Statements"

    @property
    def name(self) -> str:
        return f"{self.statement}_{'refuted' if self.refuted else 'holds'}"


def audit(
    theorems: Iterable[Theorem], clock: Clock | None = None, *, sources: Path = SOURCES
) -> dict[Theorem, str | None]:
    """Compile what the theorems need. Give what is wrong with each, or None if nothing is.

    Theorems are not reached once the clock has expired. What is compiled stays in the cache.
    """
    groups = defaultdict(list)
    for theorem in dict.fromkeys(theorems):
        groups[theorem.folder, theorem.stated_in, theorem.reals].append(theorem)
    faults: dict[Theorem, str | None] = {}
    for group in groups.values():
        try:
            toolchain.build(_files(group[0]), sources=sources, clock=clock)
        except OutOfTime:
            faults |= dict.fromkeys(group, "the run was stopped before Coq had checked it")
            continue
        except BuildError as error:
            faults |= dict.fromkeys(group, _one_line(error))
            continue
        # Listing axioms takes seconds, so theorems are taken singly only to find a culprit.
        fault = _fault(group, sources)
        for theorem in group:
            faults[theorem] = _fault([theorem], sources) if fault and len(group) > 1 else fault
    return faults


def _modules(theorem: Theorem) -> list[str]:
    return [theorem.stated_in, f"{theorem.folder}.Proved", f"{theorem.folder}.Examples"]


def _files(theorem: Theorem) -> list[str]:
    return [f"{module.replace('.', '/')}.v" for module in _modules(theorem)]


def _fault(group: Sequence[Theorem], sources: Path) -> str | None:
    """For theorems of one folder that may use the same axioms."""
    allowed = REAL_AXIOMS if group[0].reals else ()
    try:
        printed = toolchain.run_script(_script(group, allowed), _files(group[0]), sources=sources)
    except BuildError as error:
        return _one_line(error)
    if printed.strip() == _NO_AXIOMS:
        return None
    # An entry starts at the margin. Definitions that evaded a check of the kernel are listed too.
    heading, *used = re.findall(r"^\S+", printed, re.MULTILINE) or [""]
    if heading != "Axioms:" or not used:
        return f"Coq's list of axioms cannot be read: {_one_line(printed)}"
    unlisted = [name for name in used if name not in map(_as_printed, allowed)]
    return f"it rests on {', '.join(unlisted)}, which Coq did not prove" if unlisted else None


def _script(group: Sequence[Theorem], allowed: Sequence[str]) -> str:
    """Nothing is imported and every name is full, so that no file can change what one means."""
    lines = [f"Require {LIBRARY}.{module}." for module in _modules(group[0])]
    for axiom in allowed:
        lines.append(f"Require {axiom.rpartition('.')[0]}.")
        # Fails if the name that Coq prints stands for another axiom than the library's.
        lines.append(f"Goal @{_as_printed(axiom)} = @{axiom}. reflexivity. Qed.")
    parts = []
    for theorem in group:
        folder = f"{LIBRARY}.{theorem.folder}"
        statement = f"{'~ ' * theorem.refuted}{LIBRARY}.{theorem.stated_in}.{theorem.statement}"
        parts.append(f"({folder}.Proved.{theorem.name} : {statement})")
        parts.append(f"{folder}.Examples.{theorem.statement}_example")
    lines += [f"Definition audited := ({', '.join(parts)}).", "Print Assumptions audited."]
    return "\n".join(lines) + "\n"


def _as_printed(axiom: str) -> str:
    return ".".join(axiom.split(".")[-2:])


def _one_line(said: object) -> str:
    return " ".join(str(said).split())
