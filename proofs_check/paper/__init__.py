"""The statements of Augustine, Caragiannis, Fanelli and Kalaitzis, as claims.

Each is declared by the function named after its id, whose argument widens the finite ranges.
"""

from importlib import import_module

from exactgame.constructions import ConstructionError
from proofs_check.engine import Claim
from proofs_check.paper.built_graphs import Unfounded

TITLE = "Enforcing efficient equilibria in network design games via subsidies"

# In the order of the report: the module that declares them, then the ids.
_CONTENTS = (
    ("linear_programs", "theorem-1", "lemma-2"),
    ("bin_packing_reduction.hardness", "theorem-3"),
    ("bin_packing_reduction.bypass_gadget", "lemma-4"),
    ("independent_set_reduction.branch_types", "theorem-5-branches"),
    ("independent_set_reduction.inapproximability", "theorem-5"),
    ("subsidy_bounds.one_over_e_upper_bound", "theorem-6", "lemma-7", "claim-8", "claim-10"),
    ("subsidy_bounds.cycle_lower_bound", "theorem-11"),
    ("sat_reduction.gadget_lemmas", "lemma-13", "lemma-14", "lemma-15", "lemma-16", "lemma-17"),
    ("sat_reduction.gadget_lemmas", "corollary-18", "lemma-19"),
    ("sat_reduction.inapproximability", "corollary-20", "theorem-12"),
    ("subsidy_bounds.all_or_nothing_lower_bound", "theorem-21"),
    ("linear_programs", "lemma-2-off-tree"),
    ("subsidy_bounds.all_or_nothing_lower_bound", "conjecture-all-or-nothing"),
    ("subsidy_bounds.open_questions", "all-or-nothing-upper-bound", "small-budget"),
)
ERRATA = (
    *("slip-theorem-3-subtree", "slip-theorem-3-star-cost", "slip-theorem-3-detour"),
    *("slip-theorem-5-weights", "slip-lemma-7-crowd", "slip-lemma-14-path"),
    *("slip-lemma-16-clause", "slip-lemma-19-mapping"),
)
_MODULE_OF = {id: module for module, *ids in _CONTENTS for id in ids}
STATEMENTS = tuple(_MODULE_OF)


def declared(id: str, thorough: bool) -> Claim:
    module = import_module(f"{__name__}.{_MODULE_OF.get(id, 'errata')}")
    try:
        claim: Claim = getattr(module, id.replace("-", "_"))(thorough)
    except ConstructionError as fault:
        return Unfounded(id, fault)
    return claim
