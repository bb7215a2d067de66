(** On unit edges with consecutive loads, it takes about 1/e of the edges in subsidies to bring
    the cost of the whole path down to 1. *)
From Coq Require Import List QArith Qreals Reals Lra Lia.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Counting Sums Means Exponential.
Local Open Scope R_scope.

(** One more edge, of load [j] and subsidy [b], multiplies the left side by at least
    (1 + b/j) (1 + (1 - b)/j), which is at least (j + 1)/j. *)
Lemma packing_step j total paid b : 0 < total <= j -> 0 <= b <= 1 ->
  j <= total * exp paid -> j + 1 <= (total + b) * exp (paid + (1 - b) / j).
Proof.
  intros Htotal Hb Hbound.
  rewrite exp_plus, <- Rmult_assoc.
  assert (Hshare : j * ((1 - b) / j) = 1 - b) by (field; lra).
  pose proof (exp_ineq1_le ((1 - b) / j)) as Hexp.
  set (share := (1 - b) / j) in *.
  assert (Hnonneg : 0 <= share) by nra.
  assert (Hone : 1 <= exp paid) by nra.
  apply Rle_trans with ((j + b) * (1 + share)); [nra|].
  apply Rmult_le_compat; nra.
Qed.

Section Packing.
  Variables (b : nat -> Q) (first : nat).
  Hypothesis Hfirst : (1 <= first)%nat.
  Local Notation subsidy n := (Q2R (sum (seq first n) b)).
  Local Notation paid n := (Q2R (sum (seq first n) (fun a => (1 - b a) / rational a)%Q)).

  Lemma Q2R_sum_last f n :
    Q2R (sum (seq first (S n)) f) = Q2R (sum (seq first n) f) + Q2R (f (first + n)%nat).
  Proof.
    rewrite <- Q2R_plus.
    apply Qeq_eqR.
    rewrite seq_S, sum_app.
    cbn [sum].
    ring.
  Qed.

  Lemma packing_invariant n : (forall a, (first <= a < first + n)%nat -> (0 <= b a <= 1)%Q) ->
    0 <= subsidy n <= INR n /\ INR first + INR n <= (INR first + subsidy n) * exp (paid n).
  Proof.
    induction n as [|n IH]; intros Hb.
    - cbn [seq sum INR].
      rewrite Q2R_zero, exp_0.
      lra.
    - destruct IH as [Hrange Hbound]; [intros; apply Hb; lia|].
      destruct (Hb (first + n)%nat) as [Hlow%Qle_Rle Hhigh%Qle_Rle]; [lia|].
      rewrite Q2R_zero in Hlow.
      rewrite Q2R_one in Hhigh.
      rewrite !Q2R_sum_last, Q2R_share, Q2R_minus, Q2R_one, plus_INR, S_INR by lia.
      pose proof (lt_0_INR first Hfirst).
      split; [lra|].
      rewrite <- !Rplus_assoc.
      apply packing_step; lra.
  Qed.

  Theorem packing_bound n : (forall a, (first <= a < first + n)%nat -> (0 <= b a <= 1)%Q) ->
    (sum (seq first n) (fun a => (1 - b a) / rational a) <= 1)%Q ->
    (INR first + INR n) / exp 1 - INR first <= subsidy n.
  Proof.
    intros [Hrange Hbound]%packing_invariant Hpaid%Qle_Rle%exp_monotone.
    rewrite Q2R_one in Hpaid.
    pose proof (exp_pos 1).
    pose proof (pos_INR first).
    apply Rmult_le_reg_r with (exp 1); [assumption|].
    rewrite Rmult_minus_distr_r.
    unfold Rdiv.
    rewrite Rmult_assoc, Rinv_l by lra.
    nra.
  Qed.
End Packing.
