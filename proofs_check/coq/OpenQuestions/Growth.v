(** The arithmetic behind the share 15/23. *)
From Coq Require Import List QArith Lqa.
From ExactGame Require Import Definitions Library.Sums.

(** A rational stand-in for exp h - 1, and its derivative. *)
Definition growth (h : Q) : Q := h * (1 + h * ((1 # 2) + h * ((1 # 6) + h * (1 # 24)))).
Definition slope (h : Q) : Q := 1 + h * (1 + h * ((1 # 2) + h * (1 # 6))).

#[global] Instance growth_proper : Morphisms.Proper (Qeq ==> Qeq) growth.
Proof.
  intros x y H.
  unfold growth.
  now rewrite H.
Qed.

Lemma plus_nonneg x y : 0 <= x -> 0 <= y -> 0 <= x + y.
Proof. lra. Qed.

(** For sums and products of terms that are known not to be negative. *)
Ltac by_signs := repeat (assumption || apply plus_nonneg || apply Qmult_le_0_compat); easy.

Lemma growth_nonneg h : 0 <= h -> 0 <= growth h.
Proof.
  intros Hh.
  unfold growth.
  by_signs.
Qed.

Lemma slope_nonneg h : 0 <= h -> 0 <= slope h.
Proof.
  intros Hh.
  unfold slope.
  by_signs.
Qed.

Lemma growth_tangent t h : 0 <= t -> 0 <= h -> growth t + slope t * (h - t) <= growth h.
Proof.
  intros Ht Hh.
  set (curvature := (1 # 2) + (h + 2 * t) * (1 # 6) + (h * h + 2 * h * t + 3 * t * t) * (1 # 24)).
  assert (Hgap : growth h == growth t + slope t * (h - t) + (h - t) * (h - t) * curvature).
  { unfold growth, slope, curvature.
    ring. }
  enough (0 <= (h - t) * (h - t) * curvature) by lra.
  apply Qmult_le_0_compat; [generalize (h - t); intros; nra | unfold curvature; by_signs].
Qed.

Lemma growth_monotone t h : 0 <= t <= h -> growth t <= growth h.
Proof.
  intros Hrange.
  rewrite <- (growth_tangent t h) by lra.
  pose proof (slope_nonneg t (proj1 Hrange)).
  nra.
Qed.

(** The counterpart of (n - 1) exp (1/n) <= n. *)
Lemma growth_step h n : 0 <= h -> 1 <= n -> (n - 1) * growth (1 / n + h) <= 1 + n * growth h.
Proof.
  intros Hh Hn.
  assert (Hx : 0 <= 1 / n) by (apply share_nonneg; lra).
  assert (Hinverse : n * (1 / n) == 1) by (field; lra).
  pose proof (growth_tangent (1 / n + h) h ltac:(lra) Hh) as Htangent.
  assert (Hslope : slope (1 / n + h) <= 1 + growth (1 / n + h)).
  { assert (Hsum : 0 <= 1 / n + h) by lra.
    revert Hsum.
    generalize (1 / n + h).
    intros y Hy.
    assert (0 <= y * y * y * y) by by_signs.
    unfold slope, growth.
    lra. }
  assert (Hscaled : n * (growth (1 / n + h) - growth h) <= n * (1 / n) * slope (1 / n + h)).
  { rewrite <- Qmult_assoc.
    apply Qmult_le_l; lra. }
  rewrite Hinverse in Hscaled.
  lra.
Qed.

(** Edges of load 2, 3 and 4 need more than their own player to account for them, and share the
    one at the bottom. [spare n] is what is left of her above an edge of load [n]. *)
Definition spare (n : Q) : Q :=
  if Qlt_le_dec n 2 then 1 else if Qlt_le_dec n 3 then 235 # 1000
  else if Qlt_le_dec n 4 then 26 # 1000 else 0.

Lemma spare_range n : 0 <= spare n <= 1.
Proof.
  unfold spare.
  repeat destruct (Qlt_le_dec _ _); lra.
Qed.

Lemma spare_antitone m n : m <= n -> spare n <= spare m.
Proof.
  intros Hle.
  unfold spare.
  repeat destruct (Qlt_le_dec _ _); lra.
Qed.

(** How many players account for an edge of load [n]. *)
Definition allotted (n : Q) : Q := 1 + spare (n - 1) - spare n.

Lemma allotted_ge_1 n : 1 <= allotted n.
Proof.
  unfold allotted.
  pose proof (spare_antitone (n - 1) n).
  lra.
Qed.

Lemma growth_at_load m n : 1 <= m <= n -> growth (1 - 1 / m) <= growth (1 - 1 / n).
Proof.
  intros Hrange.
  apply growth_monotone.
  pose proof (share_antitone 1 m n).
  pose proof (share_antitone 1 1 m).
  change (1 / 1) with 1 in *.
  lra.
Qed.

Lemma allotted_enough n : 2 <= n -> 8 # 7 <= allotted n * growth (1 - 1 / n).
Proof.
  intros Hn.
  assert (H2 : 2 <= n -> 648 # 1000 <= growth (1 - 1 / n)).
  { intros.
    now rewrite <- (growth_at_load 2) by lra. }
  assert (H3 : 3 <= n -> 946 # 1000 <= growth (1 - 1 / n)).
  { intros.
    now rewrite <- (growth_at_load 3) by lra. }
  assert (H4 : 4 <= n -> 1114 # 1000 <= growth (1 - 1 / n)).
  { intros.
    now rewrite <- (growth_at_load 4) by lra. }
  assert (H5 : 5 <= n -> 8 # 7 <= growth (1 - 1 / n)).
  { intros.
    now rewrite <- (growth_at_load 5) by lra. }
  unfold allotted, spare.
  repeat destruct (Qlt_le_dec _ _); lra.
Qed.

(** A line through (1 - 1/n, 8/7) that stays below the allotted growth. *)
Definition steepness (n : Q) : Q := allotted n * slope (1 - 1 / n).

Lemma rest_nonneg n : 1 <= n -> 0 <= 1 - 1 / n.
Proof.
  intros Hn.
  pose proof (share_antitone 1 1 n).
  change (1 / 1) with 1 in *.
  lra.
Qed.

Lemma steepness_nonneg n : 1 <= n -> 0 <= steepness n.
Proof.
  intros Hn.
  apply Qmult_le_0_compat; [now rewrite <- allotted_ge_1|].
  now apply slope_nonneg, rest_nonneg.
Qed.

Lemma line_below_growth n h : 2 <= n -> 0 <= h ->
  (8 # 7) + steepness n * (h - (1 - 1 / n)) <= allotted n * growth h.
Proof.
  intros Hn Hh.
  pose proof (allotted_enough n Hn).
  pose proof (allotted_ge_1 n).
  pose proof (growth_tangent _ h (rest_nonneg n ltac:(lra)) Hh).
  unfold steepness.
  nra.
Qed.

(** Subtrees of [n] players in all have no less to spare than one subtree of that size. *)
Lemma spare_of_parts {A} (l : list A) (size : A -> Q) n :
  (forall c, In c l -> 0 <= size c) -> sum l size <= n -> 1 <= n ->
  sum l (fun c => size c - spare (size c)) <= n - spare n.
Proof.
  intros Hsize Hsum Hn.
  rewrite sum_minus.
  destruct l as [|c rest].
  - pose proof (spare_range n).
    cbn [sum].
    lra.
  - assert (Hc : size c <= n) by (rewrite <- Hsum; apply sum_term_le; auto using in_eq).
    apply spare_antitone in Hc.
    rewrite (sum_term_le (c :: rest) (fun c => spare (size c)) c) in Hc; [lra | | now left].
    intros.
    apply spare_range.
Qed.
