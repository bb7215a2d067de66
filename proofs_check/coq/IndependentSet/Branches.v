(** The five types of branch. The stars are the branches of types A and B. *)
From Coq Require Import List QArith Lia Lqa Permutation.
From ExactGame Require Import Definitions Constructions.IndependentSet Enforcement.Shortcuts.
From ExactGame.Library Require Import Lists Counting Walks Games RootedTrees TreeLoads Unsubsidised.
From ExactGame.IndependentSet Require Import Graph Stars.

Section Branches.
  Context {H : list (nat * nat)} {delta : Q} (R : rooted_tree (cubic_graph H delta)).
  Variable s : cubic_node -> list cubic_edge.
  Local Notation G := (cubic_graph H delta).
  Hypotheses (Hcubic : is_cubic H) (HR : is_rooted_tree R) (Hroot : root R = CubicRoot)
    (Hs : forall v, In v (nodes G) -> s v = tree_path R v).

  Lemma top_iff top : In (Direct top) (tree_edges R) <-> In top (children R (root R)).
  Proof.
    split.
    - intros Hin.
      pose proof (tree_edges_in_graph R HR _ Hin) as Hedge.
      destruct (tree_edge_cases R HR _ _ _ Hin (leads_forward G _ Hedge)) as [(Hr & _ & E)|[]];
        [|simpl in *; congruence].
      apply in_children.
      split; [right; now apply in_cubic_edges in Hedge|].
      split; [assumption | now rewrite Hroot].
    - intros Htop.
      rewrite <- (top_edge R) by assumption.
      apply in_children in Htop as (? & ? & _).
      apply in_tree_edges.
      eauto.
  Qed.

  Lemma child_ancestors c x : In c (children R x) -> ancestors R c = c :: ancestors R x.
  Proof.
    intros (Hc & Hr & <-)%in_children.
    now apply ancestors_step.
  Qed.

  Lemma child_length c x : In c (children R x) -> length (s c) = S (length (s x)).
  Proof.
    intros (Hc & Hr & <-)%in_children.
    now rewrite !Hs, (tree_path_step R HR c) by auto using parent_node.
  Qed.

  Section Branch.
    Variable top : cubic_node.
    Hypothesis Htop : In top (children R (root R)).
    Local Notation members := (branch H s top).
    Local Notation deepest := (branch_depth H s top).

    Lemma in_branch v : In v members <-> In v (nodes G) /\ In top (ancestors R v).
    Proof.
      destruct (proj1 (in_children R _ top) Htop) as (Hnode & Hr & _).
      unfold branch.
      rewrite filter_In, (player_iff H delta), <- Hroot, <- (top_edge R) by assumption.
      destruct (in_dec _ _ (s v)) as [Hin|Hout].
      - split; [intros [[Hv _] _]; now rewrite Hs, in_tree_path in Hin by assumption|].
        intros [Hv Habove].
        repeat split; [assumption|].
        intros ->.
        now rewrite ancestors_root in Habove.
      - split; [easy|].
        intros [Hv Habove].
        now rewrite Hs, in_tree_path in Hout by assumption.
    Qed.

    Lemma top_in_branch : In top members.
    Proof.
      apply in_branch.
      rewrite (child_ancestors _ _ Htop).
      split; [now apply in_children in Htop | now left].
    Qed.

    Lemma child_in_branch c x : In c (children R x) -> In x members -> In c members.
    Proof.
      rewrite !in_branch.
      intros Hc [_ Hx].
      rewrite (child_ancestors _ _ Hc).
      split; [now apply in_children in Hc | now right].
    Qed.

    Lemma top_length : length (s top) = 1%nat.
    Proof. now rewrite (child_length _ _ Htop), Hs, tree_path_root by apply HR. Qed.

    Lemma within_depth v : In v members -> (length (s v) <= deepest)%nat.
    Proof.
      intros Hv.
      now apply list_max_ge, (in_map (fun v => length (s v))).
    Qed.

    Lemma shallow_only_leaves : (deepest <= 2)%nat -> has_only_leaves R top.
    Proof.
      intros Hshallow c Hc.
      apply nil_if_empty.
      intros u Hu.
      assert (Hdepth : (length (s u) <= deepest)%nat)
        by eauto using within_depth, child_in_branch, top_in_branch.
      rewrite (child_length _ _ Hu), (child_length _ _ Hc), top_length in Hdepth.
      lia.
    Qed.

    Lemma shallow_members : has_only_leaves R top -> Permutation members (top :: children R top).
    Proof.
      intros Hleaves.
      apply NoDup_Permutation.
      - now apply NoDup_filter, cubic_players_NoDup.
      - constructor; [intros ?%child_length; lia | now apply children_NoDup].
      - intros v.
        split; [|intros [<-|Hv]; eauto using child_in_branch, top_in_branch].
        intros [Hv Habove]%in_branch.
        revert Habove.
        pattern v.
        revert v Hv.
        apply (tree_induction R HR); [now rewrite ancestors_root|].
        intros v Hv Hr IH.
        pose proof (child_of_parent R v Hv Hr) as Hchild.
        rewrite ancestors_step by assumption.
        intros [->|[E|E%Hleaves]%IH].
        + now left.
        + right.
          now rewrite E.
        + now rewrite E in Hchild.
    Qed.

    Lemma shallow_shape : has_only_leaves R top ->
      length members = S (length (children R top)) /\
      deepest = match children R top with nil => 1 | _ => 2 end%nat.
    Proof.
      intros Hmembers%shallow_members.
      split; [now rewrite Hmembers|].
      apply Nat.le_antisymm.
      - apply list_max_le, Forall_map, Forall_forall.
        intros v.
        rewrite Hmembers.
        intros [<-|Hv].
        + rewrite top_length.
          destruct (children R top); lia.
        + rewrite (child_length _ _ Hv), top_length.
          now destruct (children R top).
      - pose proof (fun c => child_length c top) as Hlength.
        rewrite top_length in Hlength.
        destruct (children R top) as [|c rest].
        + rewrite <- top_length.
          apply within_depth, top_in_branch.
        + rewrite <- (Hlength c) by now left.
          apply within_depth.
          rewrite Hmembers.
          simpl.
          auto.
    Qed.

    Lemma star_has_type :
      is_star R top -> branch_has_type H s top TypeA \/ branch_has_type H s top TypeB.
    Proof.
      intros [Hleaves Hchildren].
      simpl.
      destruct (shallow_shape Hleaves) as [-> ->].
      destruct Hchildren as [->|Hthree]; [now left | right].
      destruct (proj1 (in_children R _ top) Htop) as (Hnode & Hr & _).
      destruct (three_children R Hcubic HR Hroot top Hnode Hr) as (_ & _ & ?); [lia|].
      rewrite Hthree.
      now destruct (children R top).
    Qed.

    Lemma type_is_star :
      branch_has_type H s top TypeA \/ branch_has_type H s top TypeB -> is_star R top.
    Proof.
      simpl.
      intros Htype.
      assert (Hleaves : has_only_leaves R top) by (apply shallow_only_leaves; lia).
      split; [assumption|].
      destruct (shallow_shape Hleaves) as [Hsize _].
      rewrite <- length_zero_iff_nil.
      lia.
    Qed.

    Lemma branch_type_exists : exists t, branch_has_type H s top t.
    Proof.
      destruct (le_lt_dec deepest 2) as [Hleaves%shallow_only_leaves|Hdeep].
      2: { destruct (Nat.eq_dec deepest 3); [exists TypeD | exists TypeE]; simpl; lia. }
      destruct (proj1 (in_children R _ top) Htop) as (Hnode & Hr & _).
      pose proof (three_children R Hcubic HR Hroot top Hnode Hr) as Hthree.
      destruct (shallow_shape Hleaves) as [Hsize Hdepth].
      destruct (children R top) as [|? [|? [|? rest]]];
        [exists TypeA | exists TypeC | exists TypeC | exists TypeB]; simpl; auto.
      destruct Hthree as (E & _ & ?); [simpl; lia|].
      now rewrite Hsize, E.
    Qed.

    (** Where nobody pays more than 1, the branch is a star. *)
    Lemma type_or_deviator : 0 < delta -> let N := cubic_game H delta in
      (branch_has_type H s top TypeA \/ branch_has_type H s top TypeB) \/
      exists v, In v members /\
        deviation_cost N no_subsidies s v (Direct v :: nil) < cost N no_subsidies s v.
    Proof.
      intros Hdelta N.
      set (pays := cost N no_subsidies s).
      destruct (Exists_dec (fun v => 1 < pays v) members) as [Hsome|Hnone].
      - intros v.
        destruct (Qlt_le_dec 1 (pays v)); auto using Qle_not_lt.
      - right.
        apply Exists_exists in Hsome as (v & Hv & Hdear).
        exists v.
        split; [assumption|].
        apply Qle_lt_trans with (2 := Hdear).
        rewrite deviation_cost_price.
        cbn [sum].
        rewrite Qplus_0_r.
        apply filter_In in Hv as [Hv%(player_iff H delta) _].
        apply (price_at_most_weight N s v (Direct v)); [now apply broadcast_player | easy].
      - left.
        apply star_has_type, content_is_star; try assumption.
        intros v Hv Habove.
        assert (Hmember : In v members) by now apply in_branch.
        apply Qle_trans with (pays v).
        + unfold stay_cost.
          rewrite Hroot.
          apply Qle_lteq.
          right.
          symmetry.
          apply (cost_ext N).
          * intros u [Hu _]%broadcast_player.
            now apply Hs.
          * apply broadcast_player, (player_iff H delta).
            now apply filter_In in Hmember.
        + apply Qnot_lt_le.
          contradict Hnone.
          apply Exists_exists.
          eauto.
    Qed.
  End Branch.

  Lemma branches_cover v : In v (cubic_players H) ->
    exists top, In top (children R (root R)) /\ In v (branch H s top).
  Proof.
    intros [Hv Hr]%(player_iff H delta).
    rewrite <- Hroot in Hr.
    revert Hr.
    pattern v.
    revert v Hv.
    apply (tree_induction R HR); [easy|].
    intros v Hv Hr IH _.
    pose proof (child_of_parent R v Hv Hr) as Hchild.
    destruct (node_eq G (parent R v) (root R)) as [E|(top & ? & ?)%IH].
    - rewrite E in Hchild.
      eauto using top_in_branch.
    - eauto using child_in_branch.
  Qed.
End Branches.

Lemma branch_type_unique H s top t t' :
  branch_has_type H s top t -> branch_has_type H s top t' -> t = t'.
Proof. destruct t, t'; simpl; reflexivity || lia. Qed.
