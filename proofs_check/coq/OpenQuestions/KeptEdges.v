(** Two sets of tree edges, each of which can go without subsidies; one of them holds 8/23 of the
    weight. Each edge is named by its lower node. *)
From Coq Require Import List QArith Qminmax Lqa.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Sums RootedTrees TreeLoads.
From ExactGame Require Import OpenQuestions.Accounting.

Section KeptEdges.
  Context {node edge : Type} {G : graph node edge} (R : rooted_tree G).
  Variables (k : node -> positive) (w : node -> Q).
  Hypotheses (HR : is_rooted_tree R) (Hw : forall a, In a (non_roots R) -> 0 <= w a).
  Local Notation n := (subtree_count R k).

  Definition affordable (kept : node -> bool) : Prop :=
    forall a cap, In a (non_roots R) -> kept a = true -> w a <= cap ->
      capped_cost R k kept w a cap <= cap.

  Definition weight_of (set : node -> bool) : Q := sum (non_roots R) (fun a => flag (set a) * w a).

  Lemma share_monotone a x y : In a (non_roots R) -> x <= y -> x / n a <= y / n a.
  Proof.
    intros Ha%(load_at_least_1 R k HR) Hle.
    apply Qmult_le_compat_r; [assumption|].
    apply Qinv_le_0_compat.
    lra.
  Qed.

  (** On any part of her path whose edges weigh at most [cap], a player pays at most [cap]: look
      at the lowest kept edge of that part. *)
  Lemma affordable_part kept (part : node -> bool) cap : affordable kept -> 0 <= cap ->
    forall v, In v (nodes G) -> (forall a, In a (ancestors R v) -> part a = true -> w a <= cap) ->
      sum (ancestors R v) (fun a => flag (kept a && part a) * w a / n a) <= cap.
  Proof.
    intros Haffordable Hcap.
    refine (tree_induction R HR _ _ _); [now rewrite ancestors_root|].
    intros v Hv Hr IH Hlight.
    destruct (kept v && part v) eqn:Hlowest.
    - apply andb_prop in Hlowest as [Hkept Hpart].
      rewrite <- (Haffordable v cap); auto using ancestors_self; [|now apply in_non_roots].
      apply sum_le.
      intros a Ha.
      specialize (Hlight a Ha).
      apply (ancestors_non_roots R HR v Hv) in Ha.
      apply share_monotone; [assumption|].
      pose proof (Hw a Ha).
      pose proof (Q.min_spec (w a) cap).
      destruct (kept a), (part a); cbn [andb flag]; try specialize (Hlight eq_refl); lra.
    - rewrite (ancestors_step R HR v) in * by assumption.
      cbn [sum].
      rewrite Hlowest.
      cbn [flag].
      unfold Qdiv at 1.
      rewrite 2 Qmult_0_l, Qplus_0_l.
      auto using in_cons.
  Qed.

  (** * The edges of load 1 *)
  Definition lone (a : node) : bool := if Qlt_le_dec (n a) 2 then true else false.

  Lemma load_above v : In v (nodes G) -> v <> root R ->
    forall g, In g (ancestors R (parent R v)) -> 2 <= n g.
  Proof.
    revert v.
    refine (tree_induction R HR _ _ _); [easy|].
    intros v Hv Hr IH _ g.
    pose proof (parent_node R HR v Hv Hr) as Hparent.
    destruct (node_eq G (parent R v) (root R)) as [->|Hinner]; [now rewrite ancestors_root|].
    rewrite (ancestors_step R HR) by assumption.
    intros [<-|Hg]; [|now apply IH].
    assert (Hchild : n v <= n (parent R v) - 1).
    { rewrite <- (load_over_children R k HR) by now apply in_non_roots.
      apply sum_term_le; [now apply child_load_nonneg | now apply (in_children R)]. }
    pose proof (subtree_count_ge_1 R k HR v Hv Hr).
    lra.
  Qed.

  Lemma lone_affordable : affordable lone.
  Proof.
    intros a cap Ha Hlone Hcap.
    pose proof Ha as [Hnode Hr]%in_non_roots.
    unfold capped_cost.
    rewrite (ancestors_step R HR a) by assumption.
    cbn [sum].
    rewrite Hlone, Q.min_l, sum_zero; [| |assumption].
    - pose proof (load_at_least_1 R k HR a Ha) as Hload.
      apply (share_antitone (w a) 1 _ (Hw a Ha) eq_refl) in Hload.
      unfold flag, Qdiv in *.
      change (/ 1) with 1 in Hload.
      lra.
    - intros g Hg%(load_above a Hnode Hr).
      unfold lone.
      destruct (Qlt_le_dec _ _); unfold flag, Qdiv; lra.
  Qed.

  (** * The greedy set. Going down, keep an edge if its player would pay at most its weight, were
      no kept edge [above] it any heavier. *)
  Definition fits (a : node) (above : list node) : bool :=
    if Qlt_le_dec 0 (w a)
    then negb (lone a) && Qle_bool (w a / n a + sum above (fun g => Qmin (w g) (w a) / n g)) (w a)
    else false.
  Definition kept_from (v : node) : list node :=
    fold_right (fun a above => if fits a above then a :: above else above) nil (ancestors R v).
  Definition greedy (a : node) : bool := fits a (kept_from (parent R a)).
  Definition passed_over (a : node) : bool := negb (lone a) && negb (greedy a).

  Lemma kept_from_greedy v : In v (nodes G) -> kept_from v = filter greedy (ancestors R v).
  Proof.
    revert v.
    apply (tree_induction R HR); unfold kept_from; [now rewrite ancestors_root|].
    intros v Hv Hr IH.
    rewrite (ancestors_step R HR v) by assumption.
    cbn [fold_right filter].
    now rewrite <- IH.
  Qed.

  Lemma greedy_cost a cap : In a (non_roots R) ->
    capped_cost R k greedy w a cap == flag (greedy a) * Qmin (w a) cap / n a +
      sum (kept_from (parent R a)) (fun g => Qmin (w g) cap / n g).
  Proof.
    intros [Ha Hr]%in_non_roots.
    unfold capped_cost.
    rewrite (ancestors_step R HR a), kept_from_greedy, sum_filter by auto using parent_node.
    apply Qplus_comp; [reflexivity|].
    apply sum_ext.
    intros g _.
    destruct (greedy g); unfold flag, Qdiv; ring.
  Qed.

  (** Raising the cap raises the cost at most in proportion. *)
  Lemma capped_cost_ratio kept v low high : In v (nodes G) -> 0 <= low <= high ->
    low * capped_cost R k kept w v high <= high * capped_cost R k kept w v low.
  Proof.
    intros Hv Hcaps.
    unfold capped_cost.
    rewrite <- !sum_scale.
    apply sum_le.
    intros g Hg%(ancestors_non_roots R HR v Hv).
    unfold Qdiv.
    rewrite !(Qmult_assoc _ _ (/ _)).
    apply share_monotone; [assumption|].
    pose proof (Hw g Hg).
    destruct (kept g); cbn [flag]; [|lra].
    destruct (Q.min_spec (w g) low) as [[? ->]|[? ->]], (Q.min_spec (w g) high) as [[? ->]|[? ->]];
      nra.
  Qed.

  Lemma greedy_affordable : affordable greedy.
  Proof.
    intros a cap Ha Hgreedy Hcap.
    pose proof Ha as [Hnode _]%in_non_roots.
    pose proof (capped_cost_ratio greedy a (w a) cap Hnode (conj (Hw a Ha) Hcap)) as Hratio.
    enough (0 < w a /\ capped_cost R k greedy w a (w a) <= w a) by nra.
    rewrite greedy_cost, Hgreedy, Q.min_id, Qmult_1_l by assumption.
    unfold greedy, fits in Hgreedy.
    destruct (Qlt_le_dec 0 (w a)); [|easy].
    now apply andb_prop in Hgreedy as [_ Hfits%Qle_bool_iff].
  Qed.

  Lemma passed_over_dear a : In a (non_roots R) -> passed_over a = true ->
    w a <= w a / n a + capped_cost R k greedy w a (w a).
  Proof.
    intros Ha [Hshared Hgreedy%negb_true_iff]%andb_prop.
    pose proof Hgreedy as Hfits.
    unfold greedy, fits in Hfits.
    destruct (Qlt_le_dec 0 (w a)) as [_|Hzero].
    - rewrite Hshared in Hfits.
      apply not_true_iff_false in Hfits.
      cbn [andb] in Hfits.
      rewrite Qle_bool_iff in Hfits.
      rewrite greedy_cost, Hgreedy by assumption.
      unfold flag, Qdiv in *.
      lra.
    - apply Qle_antisym in Hzero; [|auto].
      unfold capped_cost.
      rewrite sum_zero; [rewrite <- Hzero; unfold Qdiv; lra|].
      intros g Hg%(ancestors_non_roots R HR a); [|now apply in_non_roots in Ha].
      rewrite <- Hzero, Q.min_r by auto.
      unfold Qdiv.
      ring.
  Qed.

  Lemma greedy_not_lone a : greedy a = true -> lone a = false.
  Proof.
    unfold greedy, fits.
    now destruct (Qlt_le_dec 0 _), (lone a).
  Qed.

  Lemma not_lone_load a : lone a = false -> 2 <= n a.
  Proof.
    unfold lone.
    now destruct (Qlt_le_dec _ _).
  Qed.

  Theorem heavy_affordable_set :
    exists kept, affordable kept /\ (8 # 23) * sum (non_roots R) w <= weight_of kept.
  Proof.
    assert (Hparts : sum (non_roots R) w ==
                     weight_of lone + weight_of greedy + weight_of passed_over).
    { unfold weight_of, passed_over.
      rewrite <- !sum_plus.
      apply sum_ext.
      intros a _.
      pose proof (greedy_not_lone a).
      destruct (greedy a), (lone a); cbn [andb negb flag]; (ring || now discriminate H). }
    assert (Hlost : (8 # 7) * weight_of passed_over <= weight_of greedy).
    { apply (rejected_weight R k HR); auto using passed_over_dear, not_lone_load, greedy_not_lone.
      intros a [?%negb_true_iff ?%negb_true_iff]%andb_prop.
      auto using not_lone_load. }
    destruct (Qlt_le_dec (weight_of lone) (weight_of greedy)).
    - exists greedy.
      split; [apply greedy_affordable | lra].
    - exists lone.
      split; [apply lone_affordable | lra].
  Qed.
End KeptEdges.
