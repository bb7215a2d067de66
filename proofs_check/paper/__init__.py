"""The statements of Augustine, Caragiannis, Fanelli and Kalaitzis, as claims.

Each is declared by the function named after its id, whose argument widens the finite ranges.
"""

from importlib import import_module

from proofs_check.engine.claim import Claim

TITLE = "Enforcing efficient equilibria in network design games via subsidies"

_STATEMENTS = {
    "programs": ("theorem-1", "lemma-2"),
    "packing": ("theorem-3", "lemma-4"),
    "branches": ("theorem-5-branches",),
    "stability_gap": ("theorem-5",),
    "upper_bound": ("theorem-6", "lemma-7", "claim-8", "claim-10"),
    "cycle": ("theorem-11",),
    "sat_lemmas": (
        *("lemma-13", "lemma-14", "lemma-15", "lemma-16", "lemma-17"),
        *("corollary-18", "lemma-19"),
    ),
    "sat_theorem": ("corollary-20", "theorem-12"),
    "all_or_nothing_path": ("theorem-21",),
    "refutations": ("lemma-2-off-tree", "conjecture-all-or-nothing"),
}
ERRATA = (
    *("slip-theorem-3-subtree", "slip-theorem-3-star-cost", "slip-theorem-3-detour"),
    *("slip-theorem-5-weights", "slip-lemma-7-crowd", "slip-lemma-14-path"),
    *("slip-lemma-16-clause", "slip-lemma-19-mapping"),
)
_MODULE_OF = {id: module for module, ids in _STATEMENTS.items() for id in ids}
STATEMENTS = tuple(_MODULE_OF)


def declared(id: str, thorough: bool) -> Claim:
    module = import_module(f"{__name__}.{_MODULE_OF.get(id, 'slips')}")
    claim: Claim = getattr(module, id.replace("-", "_"))(thorough)
    return claim
