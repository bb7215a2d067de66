"""The audit, on a small development that is spoilt in one way at a time."""

import pytest

from exactgame.clock import Clock
from proofs_check import paper
from proofs_check.coq import theorems
from proofs_check.coq.audit import Theorem, audit
from proofs_check.coq.sources import source_faults

EASY = Theorem("easy", "Part")
FALSE = Theorem("wrong", "Part", refuted=True)
STATEMENTS = "Definition easy := forall n, 0 + n = n.\nDefinition wrong := 0 = 1.\n"
HOLDS = "Theorem easy_holds : easy. Proof. now intro. Qed."
REFUTED = "Theorem wrong_refuted : ~ wrong. Proof. discriminate. Qed."
EXAMPLES = "Example easy_example : 0 + 1 = 1 := eq_refl.\nExample wrong_example : True := I."
CLASSICAL = """Require Classical_Prop.
Theorem easy_holds : easy. Proof. destruct (Classical_Prop.classic True); now intro. Qed."""


@pytest.fixture
def development(tmp_path, monkeypatch):
    monkeypatch.setenv("EXACTGAME_CACHE", str(tmp_path / "cache"))

    def write(holds=HOLDS, examples=EXAMPLES):
        (folder := tmp_path / "sources" / "Part").mkdir(parents=True)
        (folder.parent / "Statements.v").write_text(STATEMENTS)
        proofs = f"From ExactGame Require Import Statements.\n{REFUTED}\n{holds}\n"
        (folder / "Proved.v").write_text(proofs)
        (folder / "Examples.v").write_text(examples + "\n")
        return folder.parent

    return write


def test_sound_theorems_pass(coq, development):
    sources = development()
    assert audit([EASY, FALSE], sources=sources) == {EASY: None, FALSE: None}
    assert list(source_faults([EASY, FALSE], sources)) == []


@pytest.mark.parametrize(
    ("spoilt", "fault"),
    [
        ({"holds": "Theorem easy_holds : easy. Admitted."}, "rests on Proved.easy_holds"),
        ({"holds": "Axiom gift : easy. Definition easy_holds := gift."}, "rests on Proved.gift"),
        ({"holds": CLASSICAL}, "rests on Classical_Prop.classic"),
        ({"holds": "Definition easy := True. Definition easy_holds : easy := I."}, "has type"),
        ({"holds": "Definition easy_holds (H : easy) : easy := H."}, "has type"),
        (
            {
                "holds": "Unset Guard Checking. Fixpoint loop (n : nat) : easy := loop n.\n"
                "Definition easy_holds := loop 0."
            },
            "rests on Proved.loop",
        ),
        ({"examples": "Example wrong_example := I."}, "easy_example was not found"),
        (
            {"examples": "Example wrong_example := I. Example easy_example : False. Admitted."},
            "rests on Examples.easy_example",
        ),
    ],
)
def test_a_spoilt_theorem_is_caught_and_its_neighbour_is_not(coq, development, spoilt, fault):
    faults = audit([EASY, FALSE], sources=development(**spoilt))
    assert fault in faults[EASY] and faults[FALSE] is None


def test_a_proof_that_does_not_compile_is_reported(coq, development):
    sources = development("Theorem easy_holds : easy. Proof. Qed.")
    assert "Proved.v" in audit([EASY], sources=sources)[EASY]


def test_nothing_is_confirmed_after_the_time_limit(coq, development):
    assert "stopped" in audit([EASY], Clock(0), sources=development())[EASY]


@pytest.mark.parametrize(
    ("holds", "passes"),
    [
        (CLASSICAL, True),
        ("Axiom classic : easy. Definition easy_holds := classic.", False),
        (
            "Module Classical_Prop. Axiom classic : easy. End Classical_Prop.\n"
            "Definition easy_holds := Classical_Prop.classic.",
            False,
        ),
    ],
    ids=["library", "same name", "same module"],
)
def test_statements_with_reals_may_use_only_the_listed_axioms(coq, development, holds, passes):
    theorem = Theorem("easy", "Part", reals=True)
    assert (audit([theorem], sources=development(holds))[theorem] is None) == passes


@pytest.mark.parametrize(
    ("text", "faults"),
    [
        ("(* Admitted (* twice *) admit *)", []),
        ("(* a\nb *) Lemma spare : False. Admitted.", ["line 5: Admitted is not allowed here"]),
        ('Extract Constant plus => "(*".', ["line 4: Extract Constant is not allowed here"]),
        (
            "Theorem more_holds : True. Proof. easy. Qed.",
            ["more_holds is not listed in theorems.py"],
        ),
    ],
)
def test_the_text_is_searched_too(development, text, faults):
    found = list(source_faults([EASY, FALSE], development(f"{HOLDS}\n{text}")))
    assert len(found) == len(faults) and all(map(str.endswith, found, faults))


def test_the_development_has_no_gap_and_covers_every_statement():
    assert list(source_faults(theorems.ALL)) == []
    # That claim is not the paper's, and has no Coq theorem.
    assert set(paper.STATEMENTS) - {"small-budget"} <= theorems.BY_CLAIM.keys()
