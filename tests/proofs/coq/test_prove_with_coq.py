"""How Coq's verdicts join Python's."""

import json

import pytest

from proofs_check import Claim, Exhaustive, paper, prove
from proofs_check.running import claim_loading, coq_results


@pytest.fixture
def verdict(monkeypatch):
    """The result for a claim of the paper, from stand-ins for Python's check and for the audit."""

    def run(id, *, holds=True, fault=None, correction=None, **keys):
        check = Exhaustive(range(3), lambda _: holds, scope="three cases")
        claim = Claim(id, "It holds.", check, assumptions=["A step."], correction=correction)
        monkeypatch.setattr(claim_loading, "_of_paper", lambda *_: claim)
        monkeypatch.setattr("proofs_check.coq.toolchain.require", lambda: None)
        monkeypatch.setattr(coq_results, "audit", lambda asked, _: dict.fromkeys(asked, fault))
        return prove(id, workers=1, **{"coq": True} | keys)

    return run


def test_coq_raises_the_status_and_brings_its_own_scope_and_assumptions(verdict):
    report = verdict("theorem-6")
    (claim,) = report.to_json()["claims"]
    assert (claim["status"], claim["checked_by"]) == ("proved", ["coq"])
    assert claim["statement"].startswith("Subsidies of at most wgt(T)/e")
    assert "(1 - 1/d)^d" in claim["scope"] and "theorem_6_sharper_holds" in claim["scope"]
    assert "A step." not in claim["assumptions"] and "rational" in claim["assumptions"][0]
    assert [each["status"] for each in claim["cross_checks"]] == ["exhausted"]
    for shown in (str(report), str(report["theorem-6"]), report.to_html()):
        assert "theorem_6_holds" in shown
        assert "by the engine" not in shown and "Undecided" not in shown


def test_without_the_flag_the_theorem_is_only_named(verdict):
    result = verdict("theorem-6", coq=False)["theorem-6"]
    assert (result.status, result.checked_by) == ("exhausted", ("engine",))
    assert result.scope.startswith("three cases; not run: Coq's theorem_6_holds")


def test_a_failed_audit_leaves_the_claim_undecided(verdict):
    report = verdict("lemma-2", fault="it rests on gift")
    assert (report["lemma-2"].status, report["lemma-2"].checked_by) == ("undecided", ())
    assert report.as_expected is None and "lemma_2_holds: it rests on gift" in str(report)


@pytest.mark.parametrize(
    ("id", "python", "status"),
    [
        ("lemma-2", {"holds": False}, "refuted"),
        ("lemma-2", {"holds": False, "fault": "it rests on gift"}, "refuted"),
        ("lemma-2", {"time_limit": 0}, "undecided"),
        ("lemma-2-off-tree", {"correction": "It fails."}, "exhausted"),
    ],
)
def test_coq_hides_no_failure_of_python(verdict, id, python, status):
    report = verdict(id, **python)
    assert report[id].status == status and "coq" not in report[id].checked_by and not report


def test_a_false_statement_stays_refuted(verdict):
    result = verdict("lemma-2-off-tree", holds=False, correction="It fails.")["lemma-2-off-tree"]
    assert (result.status, result.checked_by) == ("refuted", ("engine", "coq"))
    assert result.as_expected and result.counterexample


def test_a_claim_that_borrows_an_id_gets_no_theorem(coq):
    own = Claim("theorem-6", "Mine.", Exhaustive(range(3), lambda _: True, scope="three cases"))
    result = prove(own, coq=True)["theorem-6"]
    assert (result.status, result.scope) == ("exhausted", "three cases")


def test_without_coq_the_install_command_is_given(run, monkeypatch):
    monkeypatch.setenv("PATH", "")
    code, out, err = run("prove", "--coq")
    assert (code, out) == (2, "") and "apt-get install coq" in err


def test_mutation_has_no_use_for_coq(run):
    code, _, err = run("prove", "--coq", "--mutate")
    assert code == 2 and "--coq does not go with --mutate" in err


def test_coq_settles_every_statement(slow, coq, run):
    ids = [id for id in paper.STATEMENTS if id != "small-budget"]
    code, out, _ = run("prove", *ids, "--coq", "--json")
    claims = {each["id"]: each for each in json.loads(out)["claims"]}
    refuted = {"lemma-2-off-tree", "conjecture-all-or-nothing"}
    assert code == 0 and all("coq" in each["checked_by"] for each in claims.values())
    assert {id: each["status"] for id, each in claims.items()} == {
        id: "refuted" if id in refuted else "proved" for id in ids
    }
