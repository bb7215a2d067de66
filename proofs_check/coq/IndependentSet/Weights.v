(** Trees of stars and independent sets: the centres of the one are the other. *)
From Coq Require Import List QArith Lqa Lia Permutation.
From ExactGame Require Import Definitions Constructions.IndependentSet.
From ExactGame.Library Require Import Lists Sums Counting Walks RootedTrees TreeLoads Unsubsidised.
From ExactGame.IndependentSet Require Import Graph Stars.

Section Centres.
  Context {H : list (nat * nat)} {delta : Q} (R : rooted_tree (cubic_graph H delta)).
  Local Notation G := (cubic_graph H delta).
  Hypotheses (Hcubic : is_cubic H) (HR : is_rooted_tree R) (Hroot : root R = CubicRoot).

  Definition centres : list nat :=
    filter (fun a => length (children R (OfVertex a)) =? 3) (vertices H).

  Lemma centre_is_parent a e : In a centres -> In e H -> In a (endpoints e) ->
    parent R (OfEdge e) = OfVertex a.
  Proof.
    intros [Ha Hthree%Nat.eqb_eq]%filter_In He Hend.
    destruct (three_children R Hcubic HR Hroot (OfVertex a)) as (_ & Hall & _);
      [right; now apply in_cubic_players | congruence | lia |].
    now apply in_children, Hall, (in_map OfEdge), in_edges_at.
  Qed.

  Lemma centres_independent : is_independent H centres.
  Proof.
    split; [apply NoDup_filter, vertices_NoDup|].
    split; [apply incl_filter|].
    intros a b He Ha Hb.
    assert (E : OfVertex a = OfVertex b).
    { rewrite <- (centre_is_parent a (a, b)), <- (centre_is_parent b (a, b)); simpl; auto. }
    injection E as <-.
    now apply (proj1 (proj2 Hcubic) a a).
  Qed.

  Lemma non_roots_players : non_roots R = cubic_players H.
  Proof.
    unfold non_roots.
    rewrite Hroot.
    cbn [nodes cubic_graph].
    rewrite remove_cons.
    apply notin_remove.
    now rewrite in_cubic_players.
  Qed.

  (** Each node that hangs on another instead of the root saves (1 - delta)/3. *)
  Lemma weight_by_children : total_weight G (tree_edges R) == rational (length (cubic_players H)) -
    (1 - delta) / 3 * sum (cubic_players H) (fun x => rational (length (children R x))).
  Proof.
    unfold children.
    setoid_rewrite length_filter.
    rewrite tree_weight, <- non_roots_players, sum_swap, <- sum_ones, <- sum_scale, <- sum_minus.
    apply sum_ext.
    intros v [Hv Hr]%in_non_roots.
    pose proof (child_of_parent R v Hv Hr) as Hchild.
    destruct (node_eq G (parent R v) (root R)) as [E|Hinner].
    - rewrite E in *.
      rewrite top_edge, sum_zero; try assumption; [simpl; ring|].
      intros x [_ Hx]%in_non_roots.
      now destruct (node_eq G (root R) x); [congruence|].
    - destruct (child_edge R HR Hroot _ v Hinner Hchild) as (_ & _ & ->).
      rewrite (sum_single _ _ (parent R v)).
      + destruct (node_eq G (parent R v) (parent R v)); [field | easy].
      + now apply non_roots_NoDup.
      + apply in_non_roots.
        auto using parent_node.
      + intros x _ Hx.
        now destruct (node_eq G (parent R v) x); [congruence|].
  Qed.

  Theorem stars_weight : all_stars R -> total_weight G (tree_edges R) ==
    (5 # 2) * rational (length (vertices H)) - (1 - delta) * rational (length centres).
  Proof.
    intros Hstars.
    rewrite weight_by_children, player_total by assumption.
    enough (E : sum (cubic_players H) (fun x => rational (length (children R x))) ==
                3 * rational (length centres)) by (rewrite E; field).
    assert (Hcases : forall x, In x (cubic_players H) ->
              children R x = nil \/ length (children R x) = 3%nat /\ exists a, x = OfVertex a).
    { intros x [Hx Hr]%(player_iff H delta).
      rewrite <- Hroot in Hr.
      destruct (leaf_or_centre R HR Hstars x Hx Hr) as [|[_ Hthree]]; [now left | right].
      destruct (three_children R Hcubic HR Hroot x Hx Hr); [lia | tauto]. }
    unfold cubic_players, centres.
    rewrite sum_app, !sum_map, (sum_zero H), Qplus_0_r, length_filter, <- sum_scale.
    - apply sum_ext.
      intros a Ha.
      now destruct (Hcases (OfVertex a)) as [->|[-> _]];
        [apply in_cubic_players | |].
    - intros e He.
      now destruct (Hcases (OfEdge e)) as [->|(_ & a & ?)];
        [apply in_cubic_players | |].
  Qed.
End Centres.

Section IndependentTree.
  Variables (H : list (nat * nat)) (delta : Q) (I : list nat).
  Local Notation G := (cubic_graph H delta).

  Definition chosen_parent (v : cubic_node) : cubic_node :=
    match v with
    | OfEdge (a, b) =>
        if in_dec Nat.eq_dec a I then OfVertex a
        else if in_dec Nat.eq_dec b I then OfVertex b else CubicRoot
    | _ => CubicRoot
    end.

  Definition independent_tree : rooted_tree G :=
    {| root := CubicRoot;
       parent := chosen_parent;
       parent_edge v := edge_between v (chosen_parent v);
       depth v := match v with CubicRoot => 0 | OfVertex _ => 1 | OfEdge _ => 2 end%nat |}.
  Local Notation R := independent_tree.

  Hypotheses (Hcubic : is_cubic H) (Hdelta : 0 < delta) (HI : is_independent H I).

  Lemma independent_is_tree : is_rooted_tree R.
  Proof.
    split; [now apply cubic_is_graph | now left | |]; intros [|a|[a b]] Hv Hr; try easy; simpl.
    - now apply direct_leads.
    - assert (In (a, b) H) by now destruct Hv as [|?%in_cubic_players].
      destruct (in_dec Nat.eq_dec a I), (in_dec Nat.eq_dec b I); try (now apply direct_leads);
        (split; [apply in_cubic_edges; simpl; auto | now right]).
    - lia.
    - destruct (in_dec Nat.eq_dec a I), (in_dec Nat.eq_dec b I); lia.
  Qed.

  Lemma independent_children x c : x <> CubicRoot ->
    In c (children R x) <-> In c (neighbours H x) /\ exists a, x = OfVertex a /\ In a I.
  Proof.
    intros Hx.
    split.
    - intros Hc.
      split; [now apply (child_edge R independent_is_tree eq_refl x c)|].
      apply in_children in Hc as (_ & _ & <-).
      destruct c as [| |[a b]]; try easy.
      simpl in *.
      destruct (in_dec Nat.eq_dec a I), (in_dec Nat.eq_dec b I); eauto; easy.
    - intros (Hc & v & -> & Hv).
      apply in_map_iff in Hc as ([a b] & <- & [He Hend]%in_edges_at).
      apply in_children.
      split; [right; now apply in_cubic_players|].
      split; [easy|].
      pose proof (proj2 (proj2 HI) a b He).
      simpl in *.
      destruct (in_dec Nat.eq_dec a I), (in_dec Nat.eq_dec b I); intuition congruence.
  Qed.

  Lemma member_children a : In a I -> length (children R (OfVertex a)) = 3%nat.
  Proof.
    intros Ha.
    rewrite <- (degree H delta Hcubic (OfVertex a))
      by (right; now apply in_cubic_players, HI).
    apply Permutation_length, NoDup_Permutation.
    - apply children_NoDup, independent_is_tree.
    - now apply neighbours_NoDup.
    - intros c.
      rewrite independent_children by easy.
      intuition eauto.
  Qed.

  Lemma other_children x : x <> CubicRoot -> (forall a, x = OfVertex a -> ~ In a I) ->
    children R x = nil.
  Proof.
    intros Hx Hother.
    apply nil_if_empty.
    intros c (_ & a & E & Ha)%independent_children; [|easy].
    now apply (Hother a).
  Qed.

  Lemma independent_all_stars : all_stars R.
  Proof.
    intros top (_ & Hr & _)%in_children.
    split.
    - intros c (Hc & a & -> & _)%independent_children; [|assumption].
      apply in_map_iff in Hc as (e & <- & _).
      now apply other_children.
    - destruct top as [|a|e]; [easy | | left; now apply other_children].
      destruct (in_dec Nat.eq_dec a I); [right; now apply member_children | left].
      apply other_children; congruence.
  Qed.

  Lemma independent_centres : length (centres R) = length I.
  Proof.
    apply Permutation_length, NoDup_Permutation; [apply NoDup_filter, vertices_NoDup | apply HI |].
    intros a.
    unfold centres.
    rewrite filter_In, Nat.eqb_eq.
    split.
    - intros [_ Hthree].
      destruct (in_dec Nat.eq_dec a I); [assumption|].
      now rewrite other_children in Hthree by congruence.
    - intros Ha.
      split; [now apply HI | now apply member_children].
  Qed.
End IndependentTree.
