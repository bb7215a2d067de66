"""Edges and gadgets dropped, added and rewired by `mutate`."""

from fractions import Fraction

from exactgame import verify
from proofs_check import Blueprint, Claim, Gadget, Stability, mutate


def test_the_edges_of_a_users_gadget_are_changed():
    """b pays 3/2, so she leaves by the shortcut unless a-b is subsidised."""
    plan = Blueprint("r")
    plan.add_edge("b", "r", 2, role="idle")
    plan.add_edge("b", "r", Fraction(5, 4), role="shortcut")
    plan.add_path("rab", 1, tree=True)
    claim = Claim("c", "", Stability(Gadget(plan, subsidizable=["a-b"]), stable=bool))
    report = mutate(claim)
    assert {(each.role, each.change): each.status for each in report.structural} == {
        ("idle", "edges dropped"): "survived",
        ("idle", "edges added"): "survived",
        ("idle", "edges rewired"): "survived",
        ("shortcut", "edges dropped"): "killed",
        ("shortcut", "edges added"): "survived",
        ("shortcut", "edges rewired"): "killed",
        ("r-a", "edges added"): "survived",
        ("a-b", "edges added"): "survived",
        ("a-b", "edges rewired"): "killed",
    }
    assert "Structure of gadgets: 3 killed, 6 survived." in str(report)
    assert "shortcut, edges dropped: breaks c" in report.to_html()
    assert len(report.to_json()["structural"]) == 9


def test_no_change_to_a_whole_graph_survives():
    mutants = mutate("corollary-18", "theorem-5", workers=1).structural
    assert {(each.status, each.claim) for each in mutants} == {
        ("killed", "corollary-18"),
        ("killed", "theorem-5"),
    }
    found = {(each.role, each.change): each.counterexample for each in mutants}
    for change, reason in [("dropped", "missing"), ("added", "no gadget"), ("rewired", "missing")]:
        example = found["consistency gadget for opposite literals", change]
        assert reason in example.reason
        assert verify(example.certificate()).valid
        assert ("cubic.u-v", f"one edge {change}") in found
