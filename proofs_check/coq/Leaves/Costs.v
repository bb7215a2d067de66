(** A leaf's player pays what one counted at its node does, for her own path and for any other. *)
From Coq Require Import List QArith Lia Lqa Permutation.
From ExactGame Require Import Definitions Constructions.Leaves Leaves.Trees.
From ExactGame.Library Require Import Sums Walks Games SpanningTrees.

Section Costs.
  Context {node edge : Type} (G : graph node edge) (k : node -> positive).
  Hypothesis HG : is_graph G.
  Local Notation G' := (with_leaves G k).

  Lemma sum_over_leaves f :
    sum (nodes G') (fun v => f (counted_at v)) ==
    sum (nodes G) (fun v => inject_Z (Zpos (k v)) * f v).
  Proof.
    simpl.
    unfold and_leaves, leaves.
    rewrite sum_app, !sum_map, sum_flat_map, <- sum_plus.
    apply sum_ext.
    intros v _.
    rewrite sum_map.
    cbn [counted_at fst].
    rewrite sum_const, seq_length.
    replace (Zpos (k v)) with (1 + Z.of_nat (pred (Pos.to_nat (k v))))%Z by lia.
    rewrite inject_Z_plus.
    ring.
  Qed.

  Variable b' : edge + node * nat -> Q.
  Local Notation b := (fun e => b' (inl e)).

  Lemma subsidies_with_leaves :
    are_subsidies G' b' <-> are_subsidies G b /\ forall x, In x (leaves G k) -> b' (inr x) == 0.
  Proof.
    split.
    - intros Hb.
      split.
      + intros e He.
        now apply (Hb (inl e)), in_left.
      + intros x Hx.
        apply (in_right G k (edges G)), Hb in Hx.
        simpl in Hx.
        lra.
    - intros [Hb Hfree] [e|x]; [now intros ?%of_left%Hb|].
      intros Hx%in_right%Hfree.
      simpl.
      lra.
  Qed.

  Hypothesis Hb' : are_subsidies G' b'.
  Let Hb := proj1 (proj1 subsidies_with_leaves Hb').
  Let Hfree := proj2 (proj1 subsidies_with_leaves Hb').

  Lemma subsidy_cost_with_leaves : subsidy_cost G' b' == subsidy_cost G b.
  Proof. now apply sum_and_leaves. Qed.

  Lemma all_or_nothing_with_leaves : all_or_nothing G' b' <-> all_or_nothing G b.
  Proof.
    split; intros H.
    - intros e He.
      now apply (H (inl e)), in_left.
    - intros [e|x]; [now intros ?%of_left%H | intros ?%in_right%Hfree; now left].
  Qed.

  Variables (r : node) (T : list edge) (T' : list (edge + node * nat)).
  Variables (s : node -> list edge) (s' : node + node * nat -> list (edge + node * nat)).
  Hypothesis HT' : Permutation T' (and_leaves G k T).
  Hypothesis HT : is_spanning_tree G r T.
  Hypothesis Hs : is_tree_state G r T s.
  Hypothesis Hs' : is_tree_state G' (inl r) T' s'.
  Local Notation N := (broadcast G r k).
  Local Notation N' := (broadcast G' (inl r) (fun _ => 1%positive)).

  Lemma state_without_leaves v : In v (nodes G') -> without_leaves (s' v) = s (counted_at v).
  Proof.
    intros Hv.
    rewrite (tree_states_agree (G := G') (inl r) T' s' (fun v => from v (s (counted_at v))));
      auto using without_leaves_from, with_leaves_is_graph.
    - now apply (spanning_with_leaves G k HG r T).
    - intros u Hu.
      destruct (Hs _ (counted_at_node G k u Hu)).
      split; [now apply path_from|].
      intros e.
      rewrite HT'.
      now apply from_in_tree.
  Qed.

  Lemma uses_with_leaves v e :
    In v (nodes G') -> uses G' (s' v) (inl e) = uses G (s (counted_at v)) e.
  Proof.
    intros Hv.
    rewrite <- state_without_leaves by assumption.
    unfold uses.
    pose proof (in_without_leaves (s' v) e).
    do 2 destruct (in_dec _ _ _); tauto.
  Qed.

  Lemma load_with_leaves e : load N' s' (inl e) == load N s e.
  Proof.
    pose proof (proj1 HT) as Hr.
    rewrite (load_over_nodes G r k T), <- sum_over_leaves by assumption.
    rewrite (load_over_nodes G' (inl r) _ T');
      [| now apply with_leaves_is_graph | now apply in_left | assumption].
    apply sum_ext.
    intros v Hv.
    rewrite uses_with_leaves by assumption.
    ring.
  Qed.

  Lemma deviation_with_leaves v p : In v (nodes G') -> incl p (edges G') ->
    deviation_cost N' b' s' v p == deviation_cost N b s (counted_at v) (without_leaves p).
  Proof.
    intros Hv.
    unfold deviation_cost.
    induction p as [|e p IH]; [reflexivity|].
    intros [He Hp]%incl_cons_inv.
    destruct e as [e|x]; cbn [sum without_leaves]; rewrite IH by assumption.
    - now rewrite load_with_leaves, uses_with_leaves.
    - apply in_right, Hfree in He.
      rewrite He.
      cbn [weight with_leaves].
      unfold Qdiv.
      ring.
  Qed.

  Lemma cost_with_leaves v : In v (nodes G') -> cost N' b' s' v == cost N b s (counted_at v).
  Proof.
    intros Hv.
    rewrite !cost_price, <- !deviation_cost_price, <- state_without_leaves by assumption.
    apply deviation_with_leaves; [assumption | apply (path_edges _ _ _ _ (proj1 (Hs' v Hv)))].
  Qed.

  (** A path of [G] is open to the leaf's player. Her own paths become walks of [G], and those
      shorten to paths that cost no more. *)
  Lemma stays_with_leaves v : In v (nodes G') ->
    (forall p, is_path G' v p (inl r) -> cost N' b' s' v <= deviation_cost N' b' s' v p) <->
    (forall p, is_path G (counted_at v) p r ->
       cost N b s (counted_at v) <= deviation_cost N b s (counted_at v) p).
  Proof.
    intros Hv.
    split; intros Hstays p Hp.
    - apply (path_from G k v p r Hv) in Hp.
      specialize (Hstays _ Hp).
      now rewrite cost_with_leaves, deviation_with_leaves, without_leaves_from in Hstays
        by eauto using path_edges.
    - rewrite cost_with_leaves, deviation_with_leaves by eauto using path_edges.
      apply path_walk, walk_without_leaves in Hp.
      destruct (walk_to_cheaper_path G (price N b s (counted_at v)) _ _ _
        (fun e He => price_nonneg N b s _ e Hb (walk_edges G _ _ _ Hp e He)) Hp)
        as (q & Hq%Hstays & _ & Hcheaper).
      now apply (Qle_trans _ _ _ Hq).
  Qed.

  (** The players on the root's leaves have no counterpart in [G], but they pay nothing. *)
  Lemma enforces_with_leaves : enforces N' b' s' <-> enforces N b s.
  Proof.
    split; intros (_ & _ & Hstays); (split; [assumption|]);
      (split; [eauto using tree_state_is_state|]); intros v p [Hv Hvr]%broadcast_player; revert p.
    - apply (in_left G k) in Hv.
      apply (stays_with_leaves (inl v) Hv).
      intros p.
      apply Hstays, broadcast_player.
      split; [assumption | congruence].
    - apply (stays_with_leaves v Hv).
      apply counted_at_node in Hv.
      destruct (node_eq G (counted_at v) r) as [->|Hother].
      + intros p ->%path_loop.
        unfold cost.
        now rewrite (path_loop G _ _ (proj1 (Hs r (proj1 HT)))).
      + intros p.
        now apply Hstays, broadcast_player.
  Qed.
End Costs.
