From Coq Require Import QArith.
From ExactGame Require Import Comparison.Tests.
From ExactGame.Constructions Require BinPacking IndependentSet Sat.

(** An instance that passes its tests meets the hypotheses of its theorem in Statements.v. The
    text of the tests need not be read. *)
Definition hypothesis_tests_sound : Prop :=
  (forall P, strict_test P = true -> BinPacking.is_strict P) /\
  (forall H, cubic_test H = true -> IndependentSet.is_cubic H) /\
  (forall delta, delta_test delta = true -> 0 < delta <= 1 # 4) /\
  (forall I, instance_test I = true -> Sat.is_instance I).
