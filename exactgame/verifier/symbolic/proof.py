"""A whole proof file: its statements, and the module that knows each kind."""

import unicodedata

from ..core.limits import allow, size_of
from ..core.rules import as_list, as_table, reject, require, with_keys
from . import equilibria, price_of_stability, relations, stability
from .region import Region, Unproved
from .signs import Fact

FORMAT = "exactgame-proof/1"
MODULE_OF_KIND = {
    "relations": relations,
    "stability": stability,
    "equilibria": equilibria,
    "price-of-stability": price_of_stability,
}
# Expanding a short formula is long work, so a proof may do more than a certificate of its size.
MORE_WORK, MORE_WORK_PER_BYTE = 20_000_000, 200

_GOALS = {
    "defined": "a formula never divides by zero",
    "weight-sign": "a weight is never negative",
    "count-positive": "a count of players is at least 1",
    "player-weight-sign": "a player's weight is positive",
    "outside-sign": "a cost outside is never negative",
    "relation": "a relation holds",
    "stays": "a way costs at least what is said to cover it",
    "moves": "one of the listed paths is always cheaper",
    "lightest-state": "no state is lighter than the optimum",
    "lightest-equilibrium": "someone moves in each state that is lighter than the best",
    "ratio": "the price is the best equilibrium's weight over the optimum's",
}


def verify_proof(document: object) -> str:
    """The statements in words. The comment is the author's, and is neither read nor shown."""
    fields = with_keys(document, "the proof", ["format", "statements", "proofs"], ["comment"])
    require(fields["format"] == FORMAT, "proof-format", "unknown format {}", fields["format"])
    statements, proofs = (as_list(fields[key], key) for key in ("statements", "proofs"))
    require(statements, "states-something", "the file states nothing")
    require(len(proofs) == len(statements), "every-statement", "each statement needs one proof")
    allow_work([statements, proofs])
    lines = ["These statements hold. The file's comment is not checked."]
    for place, (statement, proof) in enumerate(zip(statements, proofs, strict=True), 1):
        head, *rest = replay(statement, proof, reject_goal)
        lines += ["", f"{place}. {head}:", *(f"   {line}" for line in rest)]
    text = "\n".join(lines)
    return text + _unusual_characters(text)


def _unusual_characters(text: str) -> str:
    """Two names may look alike, or a name like a formula, and so disguise a statement."""
    named = [
        f"\n   U+{ord(each):04X} {unicodedata.name(each, '(no name)')}: {each}"
        for each in sorted(set(text))
        if not each.isascii()
    ]
    return "\n\nNames above hold these characters beyond ASCII:" + "".join(named) if named else ""


def allow_work(document: object) -> None:
    allow(MORE_WORK + MORE_WORK_PER_BYTE * size_of(document))


def replay(statement: object, proof: object, unproved: Unproved) -> list[str]:
    """The statement holds if this neither rejects nor calls `unproved`."""
    kind = as_table(statement, "a statement").get("kind")
    if not isinstance(kind, str) or kind not in MODULE_OF_KIND:
        reject("shape", "unknown kind of statement {}", kind)
    module = MODULE_OF_KIND[kind]
    fields = with_keys(statement, "a statement", ["kind", *module.STATEMENT_KEYS], ["harmonic"])
    region = Region(fields, unproved)
    region.learn(as_table(proof, "a proof").get("lemmas"))
    return [str(region), *module.verify_statement(region, fields, proof)]


def reject_goal(region: Region, denial: frozenset[Fact], rule: str) -> None:
    reject(rule, f"nothing shows that {_GOALS[rule]}")
