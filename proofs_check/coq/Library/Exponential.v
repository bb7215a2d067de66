(** Rationals as reals, and bounds on the exponential. *)
From Coq Require Import QArith Qreals Reals Lra Lia.
From ExactGame Require Import Library.Counting Library.Means.
Local Open Scope R_scope.

Lemma Q2R_integer z : Q2R (inject_Z z) = IZR z.
Proof.
  unfold Q2R.
  cbn.
  lra.
Qed.

Lemma Q2R_zero : Q2R 0 = 0.
Proof. apply Q2R_integer. Qed.

Lemma Q2R_one : Q2R 1 = 1.
Proof. apply Q2R_integer. Qed.

Lemma Q2R_rational n : Q2R (rational n) = INR n.
Proof.
  now rewrite Q2R_integer, INR_IZR_INZ.
Qed.

Lemma Q2R_share x n : (1 <= n)%nat -> Q2R (x / rational n) = Q2R x / INR n.
Proof.
  intros Hn.
  rewrite Q2R_div, Q2R_rational; [reflexivity|].
  unfold Qeq.
  cbn.
  lia.
Qed.

Lemma Q2R_power x n : Q2R (power x n) = Q2R x ^ n.
Proof.
  induction n as [|n IH]; [apply Q2R_one|].
  cbn [power].
  now rewrite Q2R_mult, IH.
Qed.

Lemma exp_monotone x y : x <= y -> exp x <= exp y.
Proof. intros [Hless| ->]; [now apply Rlt_le, exp_increasing | lra]. Qed.

Lemma ln_le_pred x : 0 < x -> ln x <= x - 1.
Proof.
  intros Hx.
  pose proof (exp_ineq1_le (ln x)) as H.
  rewrite exp_ln in H; lra.
Qed.

Lemma power_le_exp x n : -1 <= x -> (1 + x) ^ n <= exp (INR n * x).
Proof.
  intros Hx.
  induction n as [|n IH].
  - cbn.
    rewrite Rmult_0_l, exp_0.
    lra.
  - replace (INR (S n) * x) with (x + INR n * x) by (rewrite S_INR; ring).
    rewrite exp_plus.
    apply Rmult_le_compat; [lra | apply pow_le; lra | apply exp_ineq1_le | exact IH].
Qed.

Lemma share_below_inverse_e d : (1 <= d)%nat -> Q2R (power (1 - 1 / rational d) d) <= / exp 1.
Proof.
  intros Hd.
  rewrite Q2R_power, Q2R_minus, Q2R_share, Q2R_one, <- exp_Ropp by assumption.
  apply (le_INR 1) in Hd.
  cbn in Hd.
  assert (Hinverse : INR d * (1 / INR d) = 1) by (field; lra).
  replace (- (1)) with (INR d * - (1 / INR d)) by lra.
  apply power_le_exp.
  nra.
Qed.

Lemma e_lower_bound : 263 / 100 < exp 1.
Proof.
  apply Rlt_le_trans with ((1 + 1 / 16) ^ 16); [lra|].
  replace (exp 1) with (exp (INR 16 * (1 / 16))) by (f_equal; cbn; lra).
  apply power_le_exp.
  lra.
Qed.

Lemma large_enough epsilon bound :
  0 < epsilon -> exists n, (2 <= n)%nat /\ bound <= epsilon * INR n.
Proof.
  intros Hepsilon.
  destruct (archimed (bound / epsilon)) as [Habove _].
  assert (Hcancel : epsilon * (bound / epsilon) = bound) by (field; lra).
  set (n := (Z.to_nat (up (bound / epsilon)) + 2)%nat).
  assert (Hn : IZR (up (bound / epsilon)) <= INR n) by (rewrite INR_IZR_INZ; apply IZR_le; lia).
  exists n.
  split; [lia | nra].
Qed.
