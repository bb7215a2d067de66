(** One layer: each tree edge weighs 1 (heavy) or 0, and is named by its lower node.

    A number [rate] is passed down from the root: the share of the heavy edges below a node that
    the subsidies will pay for. A heavy edge with [m] heavy players charges each of them
    [y = min (1/m) (1 - rate)] and passes on [rate / (1 - y)]. *)
From Coq Require Import List QArith Qminmax Lqa.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Counting Sums RootedTrees TreeLoads MinimumTrees Means.

(** What one heavy edge does to the rate. *)
Lemma heavy_edge_step m rate : 1 <= m -> 0 < rate <= 1 ->
  let y := Qmin (1 / m) (1 - rate) in let rate' := rate / (1 - y) in
  0 <= y < 1 /\ m * y <= 1 /\ 0 < rate' <= 1 /\ 1 - m * y == rate' - m * (rate' - rate).
Proof.
  intros Hm Hrate y rate'.
  assert (Hinverse : m * (1 / m) == 1) by (field; lra).
  assert (Hpositive : 0 <= 1 / m) by (apply share_nonneg; lra).
  pose proof (Q.min_spec (1 / m) (1 - rate)) as Hmin.
  fold y in Hmin.
  assert (Hy : 0 <= y <= 1 - rate) by lra.
  assert (Hnext : rate' * (1 - y) == rate) by (unfold rate'; field; lra).
  clearbody y rate'.
  set (inverse := 1 / m) in *.
  clearbody inverse.
  destruct Hmin as [[_ Hmin]|[Hle Hmin]].
  - rewrite <- Hmin in Hinverse.
    repeat split; nra.
  - assert (Hfull : rate' == 1) by nra.
    rewrite Hfull, Hmin.
    repeat split; nra.
Qed.

Section Layer.
  Context {node edge : Type} {G : graph node edge} (R : rooted_tree G).
  Variables (k : node -> positive) (heavy : node -> bool) (start : Q).
  Hypotheses (HR : is_rooted_tree R) (Hstart : 0 < start <= 1).

  Definition layer_weight (a : node) : Q := if heavy a then 1 else 0.
  Definition heavy_players (a : node) : Q :=
    sum (non_roots R) (fun v => layer_weight v * below R a v).

  Definition toll_at (a : node) (rate : Q) : Q :=
    if heavy a then Qmin (1 / heavy_players a) (1 - rate) else 0.
  Definition rate (v : node) : Q :=
    fold_right (fun a rate => rate / (1 - toll_at a rate)) start (ancestors R v).
  Definition toll (a : node) : Q := toll_at a (rate (parent R a)).

  (** The part of the edge's weight that is left to its players. *)
  Definition layer_charge (a : node) : Q := heavy_players a * toll a.

  Lemma heavy_term_range a v : 0 <= layer_weight v * below R a v <= below R a v.
  Proof.
    unfold layer_weight, below.
    destruct (heavy v), (in_dec _ _ _); lra.
  Qed.

  Lemma heavy_players_ge_1 a :
    In a (nodes G) -> a <> root R -> heavy a = true -> 1 <= heavy_players a.
  Proof.
    intros Ha Hr Hheavy.
    unfold heavy_players.
    rewrite <- (sum_term_le _ _ a); [|intros; apply heavy_term_range | now apply in_non_roots].
    unfold layer_weight, below.
    rewrite Hheavy.
    destruct (in_dec _ _ _) as [|[]]; [lra | now apply ancestors_self].
  Qed.

  Lemma heavy_players_le_load a : heavy_players a <= subtree_count R k a.
  Proof.
    apply sum_le.
    intros v _.
    pose proof (heavy_term_range a v).
    pose proof (count_ge_1 (k v)).
    nra.
  Qed.

  Lemma rate_root : rate (root R) = start.
  Proof.
    unfold rate.
    now rewrite ancestors_root.
  Qed.

  Lemma rate_step a : In a (nodes G) -> a <> root R -> rate a = rate (parent R a) / (1 - toll a).
  Proof.
    intros Ha Hr.
    unfold rate at 1.
    now rewrite ancestors_step.
  Qed.

  Lemma edge_step a : In a (nodes G) -> a <> root R -> 0 < rate (parent R a) <= 1 ->
    0 <= toll a < 1 /\ 0 <= layer_charge a <= layer_weight a /\ 0 < rate a <= 1 /\
    layer_weight a - layer_charge a ==
      layer_weight a * rate a - heavy_players a * (rate a - rate (parent R a)).
  Proof.
    intros Ha Hr Hrate.
    rewrite (rate_step a Ha Hr).
    unfold layer_charge, layer_weight, toll, toll_at.
    destruct (heavy a) eqn:Hheavy.
    - pose proof (heavy_players_ge_1 a Ha Hr Hheavy) as Hm.
      destruct (heavy_edge_step _ _ Hm Hrate) as (Hy & Hcharge & Hnext & Hbalance).
      repeat split; try lra.
      apply Qmult_le_0_compat; lra.
    - setoid_replace (rate (parent R a) / (1 - 0)) with (rate (parent R a)) by field.
      lra.
  Qed.

  Lemma rate_range v : In v (nodes G) -> 0 < rate v <= 1.
  Proof.
    revert v.
    apply (tree_induction R HR).
    - now rewrite rate_root.
    - intros v Hv Hr IH.
      now apply edge_step.
  Qed.

  Lemma parent_rate_range a : In a (nodes G) -> a <> root R -> 0 < rate (parent R a) <= 1.
  Proof. auto using rate_range, parent_node. Qed.

  Lemma toll_range a : In a (non_roots R) -> 0 <= toll a < 1.
  Proof.
    intros [Ha Hr]%in_non_roots.
    apply edge_step; auto using parent_rate_range.
  Qed.

  Lemma layer_charge_range a : In a (non_roots R) -> 0 <= layer_charge a <= layer_weight a.
  Proof.
    intros [Ha Hr]%in_non_roots.
    apply edge_step; auto using parent_rate_range.
  Qed.

  (** Each heavy player's rate is the start plus the steps above her; now swap the two sums. *)
  Lemma steps_add_up :
    sum (non_roots R) (fun a => heavy_players a * (rate a - rate (parent R a))) ==
    sum (non_roots R) (fun v => layer_weight v * (rate v - start)).
  Proof.
    unfold heavy_players.
    setoid_rewrite <- sum_scale_r.
    rewrite sum_swap.
    apply sum_ext.
    intros v [Hv _]%in_non_roots.
    rewrite <- rate_root, (sum_of_steps R rate v HR Hv), <- sum_scale.
    apply sum_ext.
    intros a _.
    ring.
  Qed.

  Theorem layer_total :
    sum (non_roots R) layer_charge == (1 - start) * sum (non_roots R) layer_weight.
  Proof.
    enough (Hsubsidy : sum (non_roots R) (fun a => layer_weight a - layer_charge a) ==
                       start * sum (non_roots R) layer_weight) by (rewrite sum_minus in *; lra).
    erewrite sum_ext.
    2: { intros a [Ha Hr]%in_non_roots.
         apply (edge_step a); auto using parent_rate_range. }
    rewrite sum_minus, steps_add_up, <- sum_minus, <- sum_scale.
    apply sum_ext.
    intros a _.
    ring.
  Qed.

  Lemma rate_product v : In v (nodes G) ->
    rate v * product (ancestors R v) (fun a => 1 - toll a) == start.
  Proof.
    revert v.
    apply (tree_induction R HR).
    - rewrite rate_root, ancestors_root.
      cbn [product].
      ring.
    - intros v Hv Hr IH.
      rewrite rate_step, ancestors_step, <- IH by assumption.
      assert (0 <= toll v < 1) by now apply toll_range, in_non_roots.
      cbn [product].
      field.
      lra.
  Qed.

  (** The rate never passes 1, which bounds the tolls' product, and by the means their sum. *)
  Theorem layer_path_cost d v : (1 <= d)%nat -> power (1 - 1 / rational d) d <= start ->
    In v (nodes G) -> (length (ancestors R v) <= d)%nat ->
    sum (ancestors R v) (fun a => layer_charge a / subtree_count R k a) <= 1.
  Proof.
    intros Hd Hpower Hv Hdepth.
    transitivity (sum (ancestors R v) toll).
    - apply sum_le.
      intros a Ha%(ancestors_non_roots R HR v Hv).
      pose proof (toll_range a Ha).
      pose proof (heavy_players_le_load a).
      apply in_non_roots in Ha as [Ha Hr].
      pose proof (subtree_count_ge_1 R k HR a Ha Hr).
      apply Qle_shift_div_r; [lra | unfold layer_charge; nra].
    - apply (sum_le_1_by_product toll d); try assumption.
      + intros a Ha%(ancestors_non_roots R HR v Hv)%toll_range.
        lra.
      + rewrite Hpower.
        pose proof (rate_product v Hv).
        pose proof (rate_range v Hv).
        set (p := product _ _) in *.
        assert (0 < p) by nra.
        nra.
  Qed.
End Layer.
