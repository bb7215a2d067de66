"""For each rule about greedy subsidies, a false certificate that no other rule rejects."""

import pytest
from forgery import assert_only_rule_rejects

from exactgame import Game, verify
from exactgame.solvers.enforcement.greedy import greedy_all_or_nothing

TRIANGLE = Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1)], root="r")


@pytest.mark.parametrize(
    ("rule", "changes"),
    [
        ("greedy-status", {"status": "optimal"}),
        ("greedy-whole", {"subsidies": {"1": "1/2"}, "total": "1/2"}),
        ("greedy-share", {"subsidies": {"0": "1", "1": "1"}, "total": "2"}),
        ("equilibrium", {"subsidies": {}, "total": "0"}),
        ("total", {"total": "1/2"}),
        ("weight", {"weight": "3"}),
        ("known-keys", {"lower_bound": "1"}),
        ("known-keys", {"alpha": "2"}),
    ],
)
def test_only_this_rule_rejects(rule, changes):
    certificate = greedy_all_or_nothing(TRIANGLE).certificate()
    certificate["claim"] |= changes
    assert_only_rule_rejects(rule, certificate)


@pytest.mark.parametrize(("paid", "valid"), [("15", True), ("15.000000000000000000001", False)])
def test_the_share_may_reach_15_23(paid, valid):
    certificate = greedy_all_or_nothing(Game([(0, 1, 8), (0, 2, paid)], root=0)).certificate()
    certificate["claim"] |= {"subsidies": {"1": paid}, "total": paid}
    assert verify(certificate).valid == valid
