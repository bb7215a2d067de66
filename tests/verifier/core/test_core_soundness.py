"""Whatever is done to a certificate, the verifier neither crashes nor accepts a false claim."""

from fractions import Fraction

from brute_force import Definitions
from forgery import altered
from hypothesis import given, settings, strategies as st
from small_games import game_files

from exactgame import Game, check, enforce, one_over_e, verifier

NEAR_INVERSE_E = Fraction("0.36787944117144232159552377016146")


def truth_about(certificate):
    fields = {key: value for key, value in certificate["game"].items() if key != "comment"}
    truth = Definitions(Game.from_json(fields).to_json())
    assert Fraction(certificate["claim"]["weight"]) == truth.weight(truth.state)
    return truth


def assert_enforces(truth, subsidies, total):
    amounts = {int(edge): Fraction(amount) for edge, amount in subsidies.items()}
    assert all(0 <= amount <= truth.weights[edge] for edge, amount in amounts.items())
    assert truth.is_equilibrium(truth.state, amounts) and sum(amounts.values()) == Fraction(total)


def accepted_alterations(data, result):
    certificate = result.certificate()
    forgeries = [data.draw(altered(certificate)) for _ in range(12)]
    return [forged for forged in [certificate, *forgeries] if verifier.verify(forged).valid]


@settings(max_examples=80)
@given(game_files(subsidised=True, nodes=4), st.data())
def test_altered_check_certificates(document, data):
    for certificate in accepted_alterations(data, check(Game.from_json(document))):
        truth, claim = truth_about(certificate), certificate["claim"]
        assert claim["equilibrium"] == truth.is_equilibrium(truth.state, truth.subsidies)
        if deviation := claim["deviation"]:
            costs = Fraction(deviation["cost"]), Fraction(deviation["better_cost"])
            assert costs in truth.comparisons(truth.state, truth.subsidies)


@settings(max_examples=80)
@given(game_files(nodes=4), st.sampled_from([None, 0, "1/2"]), st.data())
def test_altered_enforce_certificates(document, budget, data):
    for certificate in accepted_alterations(data, enforce(Game.from_json(document), budget=budget)):
        truth, claim = truth_about(certificate), certificate["claim"]
        least = truth.least_subsidy(truth.state)
        assert_enforces(truth, claim["subsidies"], claim["total"])
        assert Fraction(claim["lower_bound"]) <= least
        assert claim["status"] == "bounded" or Fraction(claim["total"]) == least
        if claim.get("within_budget") is not None:
            assert claim["within_budget"] == (least <= Fraction(claim["budget"]))


@settings(max_examples=40)
@given(game_files(["broadcast"], False, nodes=4), st.data())
def test_altered_one_over_e_certificates(document, data):
    def nearly(amount):
        return Fraction(amount["rational"]) + Fraction(amount["over_e"]) * NEAR_INVERSE_E

    result = one_over_e(Game.from_json(document).with_state())
    for certificate in accepted_alterations(data, result):
        truth, claim = truth_about(certificate), certificate["claim"]
        share = truth.weight(truth.state) * NEAR_INVERSE_E
        assert_enforces(truth, {e: nearly(b) for e, b in claim["subsidies"].items()}, share)
        assert_enforces(truth, claim["rational_subsidies"], claim["rational_total"])
        assert Fraction(claim["rational_total"]) <= share == nearly(claim["total"])
