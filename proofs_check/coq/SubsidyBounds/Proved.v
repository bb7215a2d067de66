(** The bounds on subsidies, as they are stated. *)
From Coq Require Import List QArith Qreals Reals Lra Lia.
From ExactGame Require Import Definitions Constructions.Fan Statements.
From ExactGame.Library Require Import Counting Sums Walks SpanningTrees TreeLoads Means Exponential.
From ExactGame.SubsidyBounds Require Import UpperBound Fans LowerBounds Fan12 VirtualCosts.
Local Open Scope R_scope.

Theorem theorem_6_sharper_holds : theorem_6_sharper.
Proof.
  intros node edge G r k T s d (HG & Hundirected & HT & Hs) Hd Hdepth.
  destruct (enforce_by_depth G r k T s (Z.to_nat d)) as (b & Henforces & Htree & Hcost);
    try assumption.
  - lia.
  - intros v Hv%Hdepth.
    lia.
  - exists b.
    split; [|split]; try assumption.
    rewrite Hcost, power_Qpower.
    now rewrite Z2Nat.id by lia.
Qed.

(** No path has more edges than the graph, and (1 - 1/d)^d stays below 1/e. *)
Theorem theorem_6_holds : theorem_6.
Proof.
  intros node edge G r k T s (HG & Hundirected & HT & Hs).
  set (d := (length (edges G) + 2)%nat).
  destruct (enforce_by_depth G r k T s d) as (b & Henforces & _ & Hcost); try assumption.
  - lia.
  - intros v [Hpath _]%Hs.
    transitivity (length (edges G)); [|lia].
    apply NoDup_incl_length; eauto using path_NoDup, path_edges.
  - exists b.
    split; [assumption|].
    rewrite (Qeq_eqR _ _ Hcost), Q2R_mult, Rmult_comm.
    apply Rmult_le_compat_l; [|apply share_below_inverse_e; lia].
    rewrite <- Q2R_zero.
    apply Qle_Rle, sum_nonneg.
    intros e He.
    destruct HT as [(_ & _ & Hedges & _) _].
    auto using weight_nonneg.
Qed.

Theorem lemma_7_holds : lemma_7.
Proof.
  intros node edge G r k T s c Hinstance _ _.
  now apply theorem_6_holds.
Qed.

Lemma fan_instance n spokes w : is_fan n spokes w ->
  minimum_tree_instance (fan n spokes w) (S n) (fan_path n) (fan_state n spokes w).
Proof.
  unfold minimum_tree_instance.
  auto using fan_is_graph, fan_minimum, fan_tree_state.
Qed.

Lemma inverse_e_range : 0 < / exp 1 < 1 / 2.
Proof.
  pose proof e_lower_bound.
  assert (exp 1 * / exp 1 = 1) by (field; lra).
  nra.
Qed.

Theorem theorem_11_holds : theorem_11.
Proof.
  split.
  - intros epsilon Hepsilon.
    destruct (large_enough epsilon 1 Hepsilon) as (n & Hn & Hlarge).
    assert (Hweight : Q2R (total_weight (unit_cycle n) (fan_path n)) = INR n).
    { rewrite <- Q2R_rational.
      apply Qeq_eqR, cycle_weight. }
    eexists (unit_cycle n), _, _, _.
    split; [apply fan_instance, cycle_is_fan; lia | split].
    + apply Rlt_Qlt.
      rewrite Hweight, Q2R_zero.
      nra.
    + intros b _ Hneeds%cycle_needs; [|lia].
      rewrite Hweight.
      pose proof inverse_e_range.
      lra.
  - intros n Hn.
    pose proof (cycle_is_fan n Hn) as Hfan.
    split; [now apply fan_minimum|].
    intros b s Hs [Hb Hstable].
    apply (tree_state_equilibrium _ _ _ _ _ _ (fan_hangs _ _ _ Hfan) Hs) in Hstable.
    pose proof (cycle_needs n b Hn (conj Hb Hstable)).
    lra.
Qed.

(** With n = m + 1 players the paper takes 1/x = n - n/e + 1, which is irrational. We round it
    down to an integer. Then either case costs at least n - 2, of a weight of at most 2n - n/e. *)
Theorem theorem_21_holds : theorem_21.
Proof.
  intros epsilon Hepsilon.
  destruct (large_enough epsilon 2 Hepsilon) as (m & Hm & Hlarge).
  pose proof inverse_e_range as Hinverse.
  pose proof (pos_INR m) as Hnonneg.
  set (n := INR m + 1).
  set (last := inject_Z (up (n - n / exp 1))).
  assert (Hrounded : n - n / exp 1 < Q2R last <= n - n / exp 1 + 1).
  { unfold last.
    rewrite Q2R_integer.
    pose proof (archimed (n - n / exp 1)).
    lra. }
  assert (Hlast : 1 <= Q2R last) by (apply (le_INR 2) in Hm; cbn in Hm; unfold n in *; nra).
  assert (Hlast_Q : (1 <= last)%Q) by (apply Rle_Qle; now rewrite Q2R_one).
  assert (Hweight : Q2R (total_weight (long_last_fan m last) (fan_path (S m))) = Q2R last + INR m).
  { rewrite <- Q2R_rational, <- Q2R_plus.
    apply Qeq_eqR, long_last_tree_weight.
    lia. }
  eexists (long_last_fan m last), _, _, _.
  split; [apply fan_instance, long_last_is_fan; [lia | assumption] | split].
  - apply Rlt_Qlt.
    rewrite Hweight, Q2R_zero.
    lra.
  - intros b Hwhole Henforces.
    rewrite Hweight.
    apply Rle_trans with (n - 2).
    + pose proof e_lower_bound.
      set (share := exp 1 / (2 * exp 1 - 1)).
      assert (Hshare : share * (2 * n - n / exp 1) = n) by (unfold share; field; lra).
      assert (Hpositive : 0 < share) by (apply Rdiv_lt_0_compat; lra).
      assert (share * (Q2R last + INR m) <= share * (2 * n - n / exp 1)).
      { apply Rmult_le_compat_l; unfold n in *; lra. }
      nra.
    + destruct (long_last_needs m last) with (b := b); try (assumption || lia).
      all: unfold n in *; lra.
Qed.

(** 113/183 is more than e/(2e - 1), since e is more than 113/43. *)
Theorem conjecture_all_or_nothing_refuted : ~ conjecture_all_or_nothing.
Proof.
  intros Hconjecture.
  destruct (Hconjecture _ _ fan12 _ _ _ (fan_instance _ _ _ fan12_is_fan))
    as (b & Hwhole & Henforces & Hcheap).
  pose proof (Qle_Rle _ _ (fan12_needs b Hwhole Henforces)) as Hdear.
  rewrite (Qeq_eqR _ _ fan12_tree_weight) in Hcheap.
  replace (Q2R (113 # 10)) with (113 / 10) in Hdear by reflexivity.
  replace (Q2R (183 # 10)) with (183 / 10) in Hcheap by reflexivity.
  pose proof e_lower_bound.
  set (share := exp 1 / (2 * exp 1 - 1)) in *.
  assert (share * (2 * exp 1 - 1) = exp 1) by (unfold share; field; lra).
  assert (113 / 183 <= share) by lra.
  nra.
Qed.

Theorem claim_8_holds : claim_8.
Proof. exact virtual_cost_bound. Qed.

Theorem claim_10_holds : claim_10.
Proof. exact packed_path_telescopes. Qed.
