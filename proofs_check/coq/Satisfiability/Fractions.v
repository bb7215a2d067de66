(** The inequalities between fractions on which the gadgets turn, for any n from 7 up. *)
From Coq Require Import QArith Lqa.

Lemma inverse_positive x : 0 < x -> 0 < / x.
Proof. apply Qinv_lt_0_compat. Qed.

Lemma inverse_antitone x y : 0 < x <= y -> / y <= / x.
Proof.
  intros H.
  assert (0 < / x /\ 0 < / y) as [] by (split; apply inverse_positive; lra).
  assert (E : / x - / y == (y - x) * (/ x * / y)) by (field; lra).
  assert (0 <= (y - x) * (/ x * / y)) by (apply Qmult_le_0_compat; nra).
  lra.
Qed.

Lemma less_by_quotient x y p q : y - x == p / q -> 0 < p -> 0 < q -> x < y.
Proof.
  intros E Hp Hq.
  assert (0 < p / q) by (apply Qlt_shift_div_l; lra).
  lra.
Qed.

Section Fractions.
  Variable n : Q.
  Hypothesis Hn : 7 <= n.

  (** The shares of the two light edges, for a player who joins them and one who is on them. *)
  Lemma shares_in_order :
    0 < / (n + 1) /\ / (n + 1) < / n /\ / n < / (n - 2) /\ / (n - 2) < / (n - 3) /\
    / (n - 3) <= 1 # 4 /\ / n <= 1 # 7.
  Proof.
    repeat split.
    - apply inverse_positive.
      lra.
    - apply -> Qinv_lt_contravar; lra.
    - apply -> Qinv_lt_contravar; lra.
    - apply -> Qinv_lt_contravar; lra.
    - apply (inverse_antitone 4).
      lra.
    - apply (inverse_antitone 7).
      lra.
  Qed.

  Lemma margins_positive : 0 < / (2 * n) /\ 0 < / (2 * n * n).
  Proof. split; apply inverse_positive; nra. Qed.

  Lemma same_sign_margins :
    / (2 * n) + / (2 * n * n) < / n /\ / n + / (2 * n * n) < / (2 * n) + / (n + 1).
  Proof.
    split.
    - apply (less_by_quotient _ _ (n - 1) (2 * n * n)); [field | |]; nra.
    - apply (less_by_quotient _ _ (n * n - 2 * n - 1) (2 * n * n * (n + 1))); [field | |]; nra.
  Qed.

  Lemma opposite_sign_margins :
    / n + 2 * / (2 * n * n) < / (n - 2) /\ / (n + 1) + / (2 * n * n) < / n /\
    / (n - 3) < / n + / (n + 1) /\ / (2 * n * n) < / (n + 1).
  Proof.
    repeat split.
    - apply (less_by_quotient _ _ (n + 2) (n * n * (n - 2))); [field; lra | lra |].
      repeat apply Qmult_lt_0_compat; lra.
    - apply (less_by_quotient _ _ (n - 1) (2 * n * n * (n + 1))); [field | |]; nra.
    - apply (less_by_quotient _ _ (n * n - 6 * n - 3) (n * (n + 1) * (n - 3)));
        [field; lra | nra |].
      repeat apply Qmult_lt_0_compat; lra.
    - apply -> Qinv_lt_contravar; nra.
  Qed.

  (** [m] belongs to a gadget nearer the root. *)
  Variable m : Q.
  Hypothesis Hm : 4 * n * n <= m.

  Lemma upper_share_small :
    / (m - 3) <= (2 # 3) * / (2 * n * n) /\ / (2 * m * m) <= (1 # 2) * / (2 * n * n) /\
    / (m - 3) <= 1 # 100.
  Proof.
    assert (49 <= n * n) by nra.
    repeat split.
    - rewrite <- (Qinv_mult_distr (3 # 2)).
      apply inverse_antitone.
      lra.
    - rewrite <- (Qinv_mult_distr 2).
      apply inverse_antitone.
      assert (m <= m * m) by (assert (1 <= m) by lra; clear Hm; nra).
      lra.
    - apply (inverse_antitone 100).
      lra.
  Qed.

  Lemma upper_gap_small : / (m - 3) - / m <= / (n - 3) - / n.
  Proof.
    assert (n <= m) by nra.
    clear Hm.
    assert (Em : / (m - 3) - / m == 3 * / (m * (m - 3))) by (field; lra).
    assert (En : / (n - 3) - / n == 3 * / (n * (n - 3))) by (field; lra).
    assert (/ (m * (m - 3)) <= / (n * (n - 3))) by (apply inverse_antitone; nra).
    lra.
  Qed.
End Fractions.
