"""Which Coq theorems stand for each of the paper's claims, what they cover and what they leave."""

from typing import NamedTuple

from proofs_check.coq.audit import Theorem


class Coverage(NamedTuple):
    theorems: tuple[Theorem, ...]
    scope: str
    assumptions: tuple[str, ...] = ()


_RATIONAL = "Coq's weights and subsidies are rational; the step to real ones is not formalised."
_POLYNOMIAL = "The reduction takes polynomial time; running times are not formalised."
_SAT_INSTANCES = (
    "every 3SAT-4 formula, proper labelling and rational K >= 1, and all n_j that grow enough"
)
# Two reductions count players where the paper has leaves on edges of weight 0.
_LEAVES = Theorem("counts_are_leaves", "Leaves")


def _sat_lemma(statement: str) -> Coverage:
    return Coverage((Theorem(statement, "Satisfiability"), _LEAVES), _SAT_INSTANCES)


def _bound(statement: str, *, refuted: bool = False) -> tuple[Theorem]:
    return (Theorem(statement, "SubsidyBounds", reals=True, refuted=refuted),)


BY_CLAIM = {
    "theorem-1": Coverage(
        (Theorem("theorem_1", "Enforcement"),),
        "every game, directed or not, and every state: both programs admit exactly the enforcing "
        "subsidies",
        (
            "Linear programs, also those with a separation oracle, are solvable in polynomial "
            "time; running times are not formalised.",
            _RATIONAL,
        ),
    ),
    "lemma-2": Coverage(
        (Theorem("lemma_2", "Enforcement"),),
        "every broadcast game and spanning tree: the printed rows for subsidies on the tree, and "
        "the corrected rows for any",
        (_RATIONAL,),
    ),
    "theorem-3": Coverage(
        (Theorem("theorem_3", "BinPacking"), _LEAVES),
        "every strict instance and every minimum spanning tree of its game",
        (
            "Bin Packing is strongly NP-hard (Garey and Johnson).",
            "Any instance converts to a strict one with the same answer.",
            _POLYNOMIAL,
        ),
    ),
    "lemma-4": Coverage(
        (Theorem("lemma_4", "BinPacking"),),
        "all kappa and beta, with the true length and any graph attached to the connector",
        (_RATIONAL,),
    ),
    "theorem-5-branches": Coverage(
        (Theorem("theorem_5_branches", "IndependentSet"),),
        "every cubic graph, every spanning tree of its game, and every rational 0 < delta <= 1/4",
    ),
    "theorem-5": Coverage(
        (Theorem("theorem_5", "IndependentSet"),),
        "every cubic graph and rational 0 < delta <= 1/4; the gap and its limit 571/570",
        (
            "It is NP-hard to tell cubic graphs of 284k nodes with an independent set of "
            "(140 - epsilon)k from those with none above (139 + epsilon)k (Berman and Karpinski).",
            _POLYNOMIAL,
        ),
    ),
    "theorem-6": Coverage(
        (*_bound("theorem_6"), Theorem("theorem_6_sharper", "SubsidyBounds")),
        "every minimum spanning tree of every undirected broadcast game; also the sharper share "
        "(1 - 1/d)^d, if no path of the tree has more than d >= 2 edges",
        (_RATIONAL,),
    ),
    "lemma-7": Coverage(
        _bound("lemma_7"),
        "every minimum spanning tree of every undirected broadcast game with weights 0 and c",
        (_RATIONAL,),
    ),
    "claim-8": Coverage(_bound("claim_8"), "all real c > 0 and 0 <= y <= c, and all 1 <= m <= n"),
    "claim-10": Coverage(_bound("claim_10"), "every path, real c > 0 and packed real subsidies"),
    "theorem-11": Coverage(
        _bound("theorem_11"),
        "the bound (n + 1)/e - 2 for every n, and the share 1/e - epsilon for every epsilon > 0",
        (_RATIONAL,),
    ),
    "lemma-13": _sat_lemma("lemma_13"),
    "lemma-14": _sat_lemma("lemma_14"),
    "lemma-15": _sat_lemma("lemma_15"),
    "lemma-16": _sat_lemma("lemma_16"),
    "lemma-17": _sat_lemma("lemma_17"),
    "corollary-18": _sat_lemma("corollary_18"),
    "lemma-19": _sat_lemma("lemma_19"),
    "corollary-20": _sat_lemma("corollary_20"),
    "theorem-12": Coverage(
        (Theorem("theorem_12", "Satisfiability"), _LEAVES),
        f"{_SAT_INSTANCES}, as the paper's do",
        (
            "3SAT-4 is NP-hard (Tovey): any formula converts to one with the same answer.",
            "For a gap, K is chosen larger than 3|C|.",
            _POLYNOMIAL,
        ),
    ),
    "theorem-21": Coverage(
        _bound("theorem_21"),
        "the share e/(2e - 1) - epsilon for every epsilon > 0, in games with rational weights",
    ),
    "lemma-2-off-tree": Coverage(
        (Theorem("lemma_2_off_tree", "Enforcement", refuted=True),), "two parallel edges"
    ),
    "conjecture-all-or-nothing": Coverage(
        _bound("conjecture_all_or_nothing", refuted=True), "a fan of 12 players"
    ),
    "all-or-nothing-upper-bound": Coverage(
        (
            Theorem("all_or_nothing_upper_bound", "OpenQuestions"),
            Theorem("all_or_nothing_upper_bound_sharper", "OpenQuestions"),
        ),
        "every minimum spanning tree of every undirected broadcast game; also the share 15/23",
        (_RATIONAL,),
    ),
}

# Python's checks of these claims go into more detail, such as an exact optimum, in a finite range.
# What Coq proves is the paper's own statement, which is then the one to report.
WORDING = {
    "theorem-1": "The LP with a row for every path and the compact LP both admit exactly the "
    "subsidies that enforce the state, and unused edges need none.",
    "theorem-3": "The minimum spanning trees are the ways to hang each item on one bin, and they "
    "weigh K. One of them is an equilibrium exactly when the items pack.",
    "theorem-5": "The weights of equilibria are 5n/2 - (1 - delta) m, for the sizes m of the "
    "independent sets. The ratio of the gap tends to 571/570.",
    "theorem-6": "Subsidies of at most wgt(T)/e enforce any minimum spanning tree T.",
    "lemma-7": "With weights 0 and c, subsidies of at most wgt(T)/e enforce any minimum spanning "
    "tree T.",
    "theorem-11": "The cycle of n players needs subsidies of at least (n + 1)/e - 2. Some minimum "
    "spanning trees need a share of their weight that comes as near to 1/e as one likes.",
    "corollary-20": "The light assignments that enforce the tree match the satisfying assignments "
    "one to one.",
    "theorem-12": "The light edges have loads n_j and n_j - 3, and the tree is minimum. "
    "All-or-nothing subsidies of 3|C| enforce it if the formula is satisfiable, and cost at least "
    "K if it is not.",
    "theorem-21": "Some minimum spanning trees need a share of their weight, in all-or-nothing "
    "subsidies, that comes as near to e/(2e - 1) as one likes.",
    "all-or-nothing-upper-bound": "All-or-nothing subsidies of at most 133/193 of its weight, and "
    "even of 15/23, enforce any minimum spanning tree.",
}

# What `verify --coq` and `reduce --coq` rest on.
OF_PROGRAMS = (
    Theorem("checker_sound", "Checker", stated_in="Checker.Statement"),
    Theorem("hypothesis_tests_sound", "Comparison", stated_in="Comparison.Statement"),
)

_OF_CLAIMS = dict.fromkeys(theorem for each in BY_CLAIM.values() for theorem in each.theorems)
ALL = (*_OF_CLAIMS, *OF_PROGRAMS)
