(** Lemma 2 for a rooted tree, directed or not: it is an equilibrium exactly when no player gains
    by a shortcut, which is one edge outside the tree and then the tree's path to the root. *)
From Coq Require Import List QArith Lqa.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Sums Walks Games RootedTrees SpanningTrees TreeLoads.

Section Shortcuts.
  Context {node edge : Type} {G : graph node edge} (R : rooted_tree G).
  Variables (k : node -> positive) (b : edge -> Q).
  Local Notation N := (broadcast G (root R) k).
  Local Notation s := (tree_path R).

  (** What the path from [v] to the root costs a player who is on it, and one who joins it. *)
  Definition stay_cost (v : node) : Q := cost N b s v.
  Definition join_cost (v : node) : Q := sum (s v) (fun e => (weight G e - b e) / (load N s e + 1)).

  (** What the player at [u] would save by jumping to [v] for free. *)
  Definition saving (u v : node) : Q := stay_cost u - deviation_cost N b s u (s v).

  (** The same, counting each side up to [m]. *)
  Definition saving_up_to (u v m : node) : Q :=
    (stay_cost u - stay_cost m) - (join_cost v - join_cost m).

  Definition no_shortcut_pays : Prop :=
    forall e u v, leads G e u v -> u <> root R -> ~ In e (tree_edges R) ->
      saving u v <= weight G e - b e.

  Lemma stay_cost_root : stay_cost (root R) == 0.
  Proof.
    unfold stay_cost, cost.
    now rewrite tree_path_root.
  Qed.

  Hypothesis HR : is_rooted_tree R.

  Lemma stay_cost_step v : In v (nodes G) -> v <> root R -> stay_cost v ==
    (weight G (parent_edge R v) - b (parent_edge R v)) / subtree_count R k v + stay_cost (parent R
      v).
  Proof.
    intros Hv Hr.
    unfold stay_cost, cost.
    rewrite (tree_path_step R HR v) by assumption.
    cbn [sum].
    now rewrite load_parent_edge.
  Qed.

  Lemma join_cost_step v : In v (nodes G) -> v <> root R -> join_cost v ==
    (weight G (parent_edge R v) - b (parent_edge R v)) / (subtree_count R k v + 1) + join_cost
      (parent R v).
  Proof.
    intros Hv Hr.
    unfold join_cost.
    rewrite (tree_path_step R HR v) by assumption.
    cbn [sum].
    now rewrite load_parent_edge.
  Qed.

  Lemma price_off_tree u e :
    In u (nodes G) -> ~ In e (tree_edges R) -> price N b s u e == weight G e - b e.
  Proof.
    intros Hu He.
    rewrite price_other, load_off_tree by eauto using (tree_path_in_tree R HR u Hu e).
    field.
  Qed.

  Lemma tree_sum_over_edges v f :
    In v (nodes G) -> sum (s v) f == sum (edges G) (fun e => uses G (s v) e * f e).
  Proof.
    intros Hv.
    apply (sum_over_edges G _ v (root R)); [apply HR | now apply tree_path_is_path].
  Qed.

  Lemma saving_over_edges i u v : In u (nodes G) -> In v (nodes G) ->
    sum (s u) (price N b s i) - sum (s v) (price N b s i) ==
    sum (edges G) (fun e => (uses G (s u) e - uses G (s v) e) * price N b s i e).
  Proof.
    intros Hu Hv.
    rewrite (tree_sum_over_edges u), (tree_sum_over_edges v), <- sum_minus by assumption.
    apply sum_ext.
    intros e _.
    ring.
  Qed.

  (** The two savings differ on the edges that both paths hold, or that the path of [m] does. *)
  Lemma saving_difference u v m : In u (nodes G) -> In v (nodes G) -> In m (nodes G) ->
    saving_up_to u v m - saving u v ==
    sum (edges G) (fun e => (uses G (s u) e * uses G (s v) e - uses G (s m) e) *
      ((weight G e - b e) / load N s e - (weight G e - b e) / (load N s e + 1))).
  Proof.
    intros Hu Hv Hm.
    unfold saving_up_to, saving, stay_cost, join_cost, cost.
    rewrite deviation_cost_price, !(tree_sum_over_edges u), !(tree_sum_over_edges v),
      !(tree_sum_over_edges m), <- !sum_minus by assumption.
    apply sum_ext.
    intros e _.
    destruct (in_dec (edge_eq G) e (s u)) as [He|He].
    - rewrite price_own, (uses_in G (s u)) by assumption.
      ring.
    - rewrite price_other, (uses_out G (s u)) by assumption.
      ring.
  Qed.

  Lemma saving_at_meet u v m :
    In u (nodes G) -> In v (nodes G) -> meet R u v m -> saving u v == saving_up_to u v m.
  Proof.
    intros Hu Hv Hm.
    enough (saving_up_to u v m - saving u v == 0) by lra.
    rewrite saving_difference by (assumption || apply Hm).
    apply sum_zero.
    intros e _.
    pose proof (meet_edges R HR u v m e Hu Hv Hm).
    unfold uses.
    destruct (in_dec _ e (s u)), (in_dec _ e (s v)), (in_dec _ e (s m)); tauto || ring.
  Qed.

  Hypothesis Hb : are_subsidies G b.

  (** On a tree edge every player's price lies between that of joining and that of staying. *)
  Lemma price_range i v e : In v (nodes G) -> In e (s v) ->
    (weight G e - b e) / (load N s e + 1) <= price N b s i e <= (weight G e - b e) / load N s e.
  Proof.
    intros Hv He%(tree_path_in_tree R HR v Hv).
    pose proof (load_on_tree R k HR e He).
    pose proof (uses_range G (s i) e).
    pose proof (Hb e (tree_edges_in_graph R HR e He)).
    split; apply share_antitone; lra.
  Qed.

  (** A common ancestor that is too high only overstates the saving. *)
  Lemma saving_le_up_to u v m : In u (nodes G) -> In v (nodes G) -> In m (nodes G) ->
    incl (ancestors R m) (ancestors R u) -> incl (ancestors R m) (ancestors R v) ->
    saving u v <= saving_up_to u v m.
  Proof.
    intros Hu Hv Hm Hmu%(incl_map (parent_edge R)) Hmv%(incl_map (parent_edge R)).
    enough (0 <= saving_up_to u v m - saving u v) by lra.
    rewrite saving_difference by assumption.
    apply sum_nonneg.
    intros e _.
    destruct (in_dec (edge_eq G) e (s m)) as [Hem|Hem].
    - rewrite !uses_in by auto.
      lra.
    - rewrite (uses_out G (s m)) by assumption.
      unfold uses.
      destruct (in_dec _ e (s u)) as [Heu|], (in_dec _ e (s v)); try lra.
      pose proof (price_range u u e Hu Heu).
      lra.
  Qed.

  (** Nobody saves more by a jump from [u] than the player who lives there. *)
  Lemma saving_dominates i u v : In u (nodes G) -> In v (nodes G) ->
    sum (s u) (price N b s i) - sum (s v) (price N b s i) <= saving u v.
  Proof.
    intros Hu Hv.
    unfold saving, stay_cost.
    rewrite cost_price, deviation_cost_price, !saving_over_edges by assumption.
    apply sum_le.
    intros e _.
    unfold uses.
    destruct (in_dec _ e (s u)) as [Heu|Heu], (in_dec _ e (s v)) as [Hev|Hev]; try lra.
    - rewrite (price_own N b s u) by assumption.
      pose proof (price_range i u e Hu Heu).
      lra.
    - rewrite (price_other N b s u) by assumption.
      pose proof (price_range i v e Hv Hev).
      lra.
  Qed.

  (** What a player would pay from each node along the tree is a potential for her. *)
  Lemma tree_potential_feasible i e x y : no_shortcut_pays -> In i (nodes G) -> leads G e x y ->
    sum (s x) (price N b s i) <= price N b s i e + sum (s y) (price N b s i).
  Proof.
    intros Hshortcuts Hi He.
    destruct (leads_nodes G _ _ _ (tree_graph R HR) He) as [Hx Hy].
    pose proof (price_nonneg N b s i e Hb (leads_edge G _ _ _ He)) as Hprice.
    destruct (in_dec (edge_eq G) e (tree_edges R)) as [Hin|Hout].
    - destruct (tree_edge_cases R HR _ _ _ Hin He) as [(Hr & -> & ->)|(Hr & -> & ->)].
      + rewrite (tree_path_step R HR x) by assumption.
        apply Qle_refl.
      + rewrite (tree_path_step R HR y) by assumption.
        cbn [sum].
        lra.
    - destruct (node_eq G x (root R)) as [->|Hr].
      + enough (0 <= sum (s y) (price N b s i)) by (rewrite tree_path_root; cbn [sum]; lra).
        apply sum_nonneg.
        intros f Hf%(tree_path_in_tree R HR y Hy).
        now apply price_nonneg, (tree_edges_in_graph R).
      + rewrite price_off_tree by assumption.
        pose proof (saving_dominates i x y Hx Hy).
        pose proof (Hshortcuts e x y He Hr Hout).
        lra.
  Qed.

  Theorem equilibrium_iff_no_shortcut : is_equilibrium N b s <-> no_shortcut_pays.
  Proof.
    split.
    - intros Hstable e u v He Hr Hout.
      destruct (leads_nodes G _ _ _ (tree_graph R HR) He) as [Hu Hv].
      assert (Hstays : cost N b s u <= price N b s u e + deviation_cost N b s u (s v)).
      { apply (equilibrium_walk N b s u (e :: s v)); [now split | now apply broadcast_player|].
        apply walk_cons with v; [assumption | now apply path_walk, tree_path_is_path]. }
      rewrite price_off_tree in Hstays by assumption.
      unfold saving, stay_cost.
      lra.
    - intros Hshortcuts.
      split; [eauto using tree_state_is_state, rooted_tree_state|].
      intros i p [Hi _]%broadcast_player.
      apply (stays_by_potential N b s i (fun v => sum (s v) (price N b s i))).
      + intros e x y.
        now apply tree_potential_feasible.
      + cbn [source target broadcast].
        rewrite tree_path_root, cost_price.
        cbn [sum].
        lra.
  Qed.
End Shortcuts.
