"""What the development's text must not hold, even where no audited theorem depends on it."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from proofs_check.coq.audit import Theorem
from proofs_check.coq.toolchain import SOURCES, all_files

_UNPROVED = re.compile(
    r"\b(Admitted|admit|give_up|Abort|Axioms?|Parameters?|Conjectures?|Admit\s+Obligations"
    r"|bypass_check|Unset\s+(Guard|Positivity|Universe)\s+Checking|Declare\s+ML\s+Module)\b"
)
_DIRECTIVE = re.compile(r"\b(Extract\s+(Inlined\s+)?(Constant|Inductive)|ExtrOcaml\w+)\b")
_CLAIMED = re.compile(r"^Theorem (\w+_(?:holds|refuted))\b", re.MULTILINE)


def source_faults(audited: Iterable[Theorem], sources: Path = SOURCES) -> Iterator[str]:
    """Gaps in proofs, extraction directives out of place, and theorems that nobody audits."""
    known = {(f"{theorem.folder}/Proved.v", theorem.name) for theorem in audited}
    for name in all_files(sources):
        code = _without_comments((sources / name).read_text("utf-8"))
        for pattern in (_UNPROVED,) if name == "Directives.v" else (_UNPROVED, _DIRECTIVE):
            for found in pattern.finditer(code):
                line = code.count("\n", 0, found.start()) + 1
                yield f"{name}, line {line}: {found[0]} is not allowed here"
        for theorem in _CLAIMED.findall(code) if name.endswith("/Proved.v") else ():
            if (name, theorem) not in known:
                yield f"{name}: {theorem} is not listed in theorems.py"


def _without_comments(text: str) -> str:
    """Coq's comments nest, and none starts or ends inside a string. Line numbers are kept."""
    kept, depth = [], 0
    for piece in re.split(r'("[^"]*"|\(\*|\*\))', text):
        depth += piece == "(*"
        kept.append("\n" * piece.count("\n") if depth else piece)
        depth -= piece == "*)" and depth > 0
    return "".join(kept)
