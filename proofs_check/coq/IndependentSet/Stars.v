(** A tree of Theorem 5's graph is an equilibrium exactly when each child of the root is a leaf,
    or has three leaves for its children. *)
From Coq Require Import List QArith Lqa Lia.
From ExactGame Require Import Definitions Constructions.IndependentSet Enforcement.Shortcuts.
From ExactGame.Library Require Import Lists Sums Counting Walks Games RootedTrees.
From ExactGame.Library Require Import TreeLoads Unsubsidised.
From ExactGame.IndependentSet Require Import Graph.

Section Stars.
  Context {H : list (nat * nat)} {delta : Q} (R : rooted_tree (cubic_graph H delta)).
  Local Notation G := (cubic_graph H delta).
  Local Notation w := ((2 + delta) / 3).
  Local Notation one := (fun _ : cubic_node => 1%positive).
  Local Notation n := (subtree_count R one).
  Local Notation pays := (stay_cost R one no_subsidies).
  Local Notation stable := (is_equilibrium (broadcast G (root R) one) no_subsidies (tree_path R)).

  Definition has_only_leaves (x : cubic_node) : Prop :=
    forall c, In c (children R x) -> children R c = nil.
  Definition is_star (x : cubic_node) : Prop :=
    has_only_leaves x /\ (children R x = nil \/ length (children R x) = 3%nat).
  Definition all_stars : Prop := forall top, In top (children R (root R)) -> is_star top.

  Hypotheses (Hcubic : is_cubic H) (HR : is_rooted_tree R) (Hroot : root R = CubicRoot).

  Lemma child_of_parent v : In v (nodes G) -> v <> root R -> In v (children R (parent R v)).
  Proof.
    intros.
    now apply in_children.
  Qed.

  Lemma child_edge x c : x <> root R -> In c (children R x) ->
    In c (neighbours H x) /\ In x (neighbours H c) /\ weight G (parent_edge R c) = w.
  Proof.
    intros Hx (Hc & Hr & <-)%in_children.
    pose proof (parent_leads R HR c Hc Hr) as Hup.
    rewrite Hroot in *.
    split; [|now apply leads_neighbour].
    now apply (leads_neighbour H delta _ _ _ (leads_sym G _ _ _ eq_refl Hup)).
  Qed.

  Lemma top_edge v : In v (children R (root R)) -> parent_edge R v = Direct v.
  Proof.
    intros (Hv & Hr & E)%in_children.
    apply (leads_root H delta).
    rewrite <- Hroot, <- E.
    now apply HR.
  Qed.

  Lemma children_le_degree x : x <> root R ->
    (length (children R x) <= length (neighbours H x))%nat.
  Proof.
    intros Hx.
    apply NoDup_incl_length; [now apply children_NoDup|].
    intros c.
    apply child_edge, Hx.
  Qed.

  Lemma children_lt_degree x y : y <> root R -> In x (children R y) ->
    (length (children R x) < length (neighbours H x))%nat.
  Proof.
    intros Hy Hxy.
    destruct (proj1 (in_children R y x) Hxy) as (Hx & Hr & E).
    apply (NoDup_incl_length (l := y :: children R x)).
    - constructor; [|now apply children_NoDup].
      intros (Hnode & _ & E')%in_children.
      pose proof (parent_depth R HR x Hx Hr) as Dx.
      pose proof (parent_depth R HR y Hnode Hy) as Dy.
      rewrite E in Dx.
      rewrite E' in Dy.
      lia.
    - intros c [<-|Hc]; [now apply (child_edge y x) | now apply (child_edge x c)].
  Qed.

  Lemma three_children x : In x (nodes G) -> x <> root R -> (3 <= length (children R x))%nat ->
    length (children R x) = 3%nat /\ incl (neighbours H x) (children R x) /\
    exists a, x = OfVertex a.
  Proof.
    intros Hx Hr Hthree.
    pose proof (children_le_degree x Hr).
    pose proof (degree H delta Hcubic x Hx).
    destruct x as [|a|e]; try lia.
    split; [lia|].
    split; [|eauto].
    apply NoDup_length_incl; [now apply children_NoDup | lia |].
    intros c.
    apply child_edge, Hr.
  Qed.

  Lemma leaf_load x y : In x (children R y) -> children R x = nil -> n x == 1.
  Proof.
    intros (Hx & Hr & _)%in_children Hleaf.
    now rewrite subtree_count_children, Hleaf.
  Qed.

  Lemma star_load x : In x (nodes G) -> x <> root R -> has_only_leaves x ->
    n x == 1 + rational (length (children R x)).
  Proof.
    intros Hx Hr Hleaves.
    rewrite subtree_count_children, <- sum_ones by assumption.
    apply Qplus_inj_l, sum_ext.
    eauto using leaf_load.
  Qed.

  Lemma inner_load x y : y <> root R -> In x (children R y) -> has_only_leaves x ->
    n x <= rational (length (neighbours H x)).
  Proof.
    intros Hy Hx Hleaves.
    destruct (proj1 (in_children R y x) Hx) as (? & ? & _).
    rewrite star_load, <- rational_S by assumption.
    now apply rational_le, (children_lt_degree x y).
  Qed.

  Lemma pays_at_least x y (m : positive) : In x (children R y) -> n x <= inject_Z (Zpos m) ->
    weight G (parent_edge R x) * (1 # m) + pays y <= pays x.
  Proof.
    intros (Hx & Hr & <-)%in_children Hm.
    rewrite (pays_step R one HR x) by assumption.
    apply Qplus_le_l, (share_antitone _ _ (inject_Z (Zpos m))); [| |assumption].
    - apply (weight_nonneg G); [apply HR | now apply (parent_leads R HR x)].
    - pose proof (subtree_count_ge_1 R one HR x Hx Hr).
      lra.
  Qed.

  Lemma pays_inside x y (m : positive) : y <> root R -> In x (children R y) ->
    n x <= inject_Z (Zpos m) -> w * (1 # m) + pays y <= pays x.
  Proof.
    intros Hy Hx.
    destruct (child_edge y x Hy Hx) as (_ & _ & <-).
    now apply pays_at_least.
  Qed.

  Lemma pays_on_top x (m : positive) : In x (children R (root R)) ->
    n x <= inject_Z (Zpos m) -> 1 # m <= pays x.
  Proof.
    intros Hx Hm%(pays_at_least x _ m Hx).
    now rewrite top_edge, stay_cost_root, Qplus_0_r in Hm.
  Qed.

  Hypothesis Hdelta : 0 < delta.

  Lemma thrice_weight : 3 * w == 2 + delta.
  Proof. field. Qed.

  (** Nobody at [x] or below it pays more than 1, the price of her direct edge. *)
  Definition content_below (x : cubic_node) : Prop :=
    forall v, In v (nodes G) -> In x (ancestors R v) -> pays v <= 1.

  Lemma content_child x c : x <> root R -> In c (children R x) ->
    content_below x -> content_below c.
  Proof.
    intros Hx (Hc & Hr & <-)%in_children Hcontent v Hv Habove.
    apply Hcontent; [assumption|].
    revert Habove.
    pattern v.
    revert v Hv.
    apply (tree_induction R HR); [now rewrite ancestors_root|].
    intros v Hv Hvr IH.
    rewrite (ancestors_step R HR v) by assumption.
    intros [->|Habove]; right; auto using ancestors_self, parent_node.
  Qed.

  (** A leaf pays for her first edge alone. *)
  Lemma parent_of_leaf_pays u x : content_below x -> x <> root R -> In u (children R x) ->
    children R u = nil -> pays x < 1 # 3.
  Proof.
    intros Hcontent Hx Hu Hleaf.
    destruct (proj1 (in_children R x u) Hu) as (Hnode & Hr & _).
    assert (w * 1 + pays x <= pays u).
    { apply pays_inside; try assumption.
      now rewrite (leaf_load u x). }
    assert (pays u <= 1) by (apply (content_child x u Hx Hu Hcontent); auto using ancestors_self).
    pose proof thrice_weight.
    lra.
  Qed.

  (** A node of V with at most three players under each child has a load of at most 7 next to the
      root, and of at most 4 elsewhere. *)
  Lemma edge_node_pays e : In (OfEdge e) (nodes G) ->
    (forall x, In x (children R (OfEdge e)) -> n x <= 3) -> 1 # 7 <= pays (OfEdge e).
  Proof.
    set (y := OfEdge e).
    intros Hy Hsmall.
    assert (Hr : y <> root R) by now rewrite Hroot.
    assert (Hload : n y <= 1 + rational (length (children R y)) * 3).
    { rewrite subtree_count_children, <- sum_const by assumption.
      now apply Qplus_le_r, sum_le. }
    pose proof (child_of_parent y Hy Hr) as Hchild.
    destruct (node_eq G (parent R y) (root R)) as [E|Hinner].
    - rewrite E in Hchild.
      apply pays_on_top; [assumption|].
      assert (rational (length (children R y)) <= 2)
        by apply (rational_le _ 2), children_le_degree, Hr.
      change (n y <= 7).
      lra.
    - assert (rational (length (children R y)) <= 1)
        by now apply (rational_le _ 1), le_S_n, (children_lt_degree y _ Hinner).
      assert (w * (1 # 4) + pays (parent R y) <= pays y).
      { apply pays_inside; try assumption.
        change (n y <= 4).
        lra. }
      pose proof (pays_nonneg R one HR _ (parent_node R HR y Hy Hr)).
      pose proof thrice_weight.
      lra.
  Qed.

  (** Types D and E: below the lowest node with a grandchild, that grandchild pays over 1. *)
  Lemma no_grandchildren y : In y (nodes G) -> y <> root R -> content_below y -> has_only_leaves y.
  Proof.
    intros Hy.
    pattern y.
    revert y Hy.
    apply (leaves_induction R HR).
    intros y Hy IH Hr Hcontent x Hx.
    apply nil_if_empty.
    intros u Hu.
    assert (Hleaves : forall c, In c (children R y) -> has_only_leaves c).
    { intros c Hc.
      apply IH; eauto using content_child.
      now apply in_children in Hc. }
    assert (Hloads : forall c, In c (children R y) ->
              n c <= match y with OfEdge _ => 3 | _ => 2 end).
    { intros c Hc.
      destruct (proj1 (in_children R y c) Hc) as [Hnode _].
      rewrite (inner_load c y), (degree H delta) by auto.
      destruct (child_edge y c Hr Hc) as [Hnear _].
      destruct y; [easy | |]; now apply in_map_iff in Hnear as (? & <- & _). }
    assert (pays x < 1 # 3).
    { apply (parent_of_leaf_pays u); try apply (Hleaves x); eauto using content_child.
      now apply in_children in Hx. }
    pose proof thrice_weight.
    destruct y as [|a|e]; [congruence | |].
    - pose proof (pays_inside x _ 2 Hr Hx (Hloads x Hx)).
      pose proof (pays_nonneg R one HR _ Hy).
      lra.
    - pose proof (pays_inside x _ 3 Hr Hx (Hloads x Hx)).
      pose proof (edge_node_pays e Hy Hloads).
      lra.
  Qed.

  (** Type C: with at most three players on the top edge, a leaf pays over 1. *)
  Theorem content_is_star top : In top (children R (root R)) -> content_below top -> is_star top.
  Proof.
    intros Htop Hcontent.
    destruct (proj1 (in_children R _ top) Htop) as (Hnode & Hr & _).
    pose proof (no_grandchildren top Hnode Hr Hcontent) as Hleaves.
    split; [assumption|].
    destruct (le_lt_dec 3 (length (children R top))) as [|Hfew]; [right; now apply three_children|].
    left.
    apply nil_if_empty.
    intros u Hu.
    apply (Qlt_not_le _ _ (parent_of_leaf_pays u top Hcontent Hr Hu (Hleaves u Hu))).
    apply pays_on_top; [assumption|].
    rewrite star_load, <- rational_S by assumption.
    now apply (rational_le _ 3).
  Qed.

  Theorem equilibrium_all_stars : stable -> all_stars.
  Proof.
    intros Hstable top Htop.
    apply content_is_star; [assumption|].
    intros v Hv Habove.
    assert (Hr : v <> root R) by (intros ->; now rewrite ancestors_root in Habove).
    apply (pays_at_most_direct R one HR (Direct v)); try assumption.
    rewrite Hroot in *.
    now apply direct_leads.
  Qed.

  Hypothesis Hstars : all_stars.

  Lemma leaf_or_centre x : In x (nodes G) -> x <> root R ->
    children R x = nil \/ In x (children R (root R)) /\ length (children R x) = 3%nat.
  Proof.
    intros Hx.
    pattern x.
    revert x Hx.
    apply (tree_induction R HR); [easy|].
    intros x Hx Hr IH _.
    pose proof (child_of_parent x Hx Hr) as Hchild.
    destruct (node_eq G (parent R x) (root R)) as [E|[E|[Htop _]]%IH].
    - rewrite E in Hchild.
      destruct (Hstars x Hchild).
      tauto.
    - now rewrite E in Hchild.
    - left.
      now apply (Hstars _ Htop).
  Qed.

  Lemma pays_at_most_1 v : delta <= 1 # 4 -> In v (nodes G) -> v <> root R -> pays v <= 1.
  Proof.
    intros Hsmall Hv Hr.
    pose proof (child_of_parent v Hv Hr) as Hchild.
    pose proof (subtree_count_ge_1 R one HR v Hv Hr).
    rewrite (pays_step R one HR) by assumption.
    destruct (node_eq G (parent R v) (root R)) as [E|Hinner].
    - rewrite E in *.
      rewrite top_edge, stay_cost_root, Qplus_0_r by assumption.
      apply Qle_shift_div_r; simpl; lra.
    - pose proof (parent_node R HR v Hv Hr) as Hx.
      set (x := parent R v) in *.
      destruct (leaf_or_centre x Hx Hinner) as [E|[Htop Hthree]]; [now rewrite E in Hchild|].
      destruct (Hstars x Htop) as [Hleaves _], (child_edge x v Hinner Hchild) as (_ & _ & ->).
      rewrite (pays_step R one HR x), (leaf_load v x), (star_load x), Hthree, top_edge by auto.
      apply in_children in Htop as (_ & _ & ->).
      rewrite stay_cost_root.
      apply Qle_trans with (w + (1 # 4)); [apply Qle_lteq; right; simpl; field|].
      pose proof thrice_weight.
      lra.
  Qed.

  (** A centre's edges are all in the tree, so an unused edge can only lead to a leaf. *)
  Lemma shortcut_to_leaf f u v : leads G f u v -> u <> root R -> v <> root R ->
    ~ In f (tree_edges R) -> children R v = nil.
  Proof.
    intros Hf Hur Hvr Hout.
    destruct (leads_nodes G _ _ _ (tree_graph R HR) Hf) as [Hu Hv].
    destruct (leaf_or_centre v Hv Hvr) as [|[_ Hthree]]; [assumption|].
    destruct (three_children v Hv Hvr) as (_ & Hall & _); [lia|].
    assert (In u (children R v)) as (_ & _ & <-)%in_children.
    { apply Hall, (leads_neighbour H delta f); [now apply leads_sym | congruence ..]. }
    destruct Hout.
    apply in_tree_edges.
    exists u.
    now rewrite (leads_between _ _ _ _ _ Hf),
      (leads_between _ _ _ _ _ (parent_leads R HR u Hu Hur)).
  Qed.

  Lemma joining_leaf_costs u v : In v (nodes G) -> v <> root R -> children R v = nil ->
    1 # 3 <= deviation_cost (broadcast G (root R) one) no_subsidies (tree_path R) u (tree_path R v).
  Proof.
    intros Hv Hr Hleaf.
    pose proof (no_subsidies_valid G (tree_graph R HR)) as Hb.
    pose proof (in_map (parent_edge R) _ _ (ancestors_self R HR v Hv Hr)) as Hfirst.
    rewrite deviation_cost_price, <- (sum_term_le _ _ (parent_edge R v)); [| |assumption].
    - rewrite <- (proj1 (price_range R one _ HR Hb u v _ Hv Hfirst)), load_parent_edge
        by assumption.
      rewrite (leaf_load v _ (child_of_parent v Hv Hr) Hleaf).
      pose proof thrice_weight.
      apply Qle_shift_div_l; [lra|].
      unfold no_subsidies.
      destruct (parent_edge R v); simpl; lra.
    - intros f Hf%(tree_path_in_tree R HR v Hv).
      now apply price_nonneg, (tree_edges_in_graph R).
  Qed.

  Theorem all_stars_equilibrium : delta <= 1 # 4 -> stable.
  Proof.
    intros Hsmall.
    apply equilibrium_iff_shortcuts; [assumption|].
    intros f u v Hf Hur Hout.
    destruct (leads_nodes G _ _ _ (tree_graph R HR) Hf) as [Hu Hv].
    rewrite pays_at_most_1 by assumption.
    destruct (node_eq G v (root R)) as [->|Hvr].
    - rewrite Hroot in Hf.
      now rewrite (leads_root _ _ _ _ Hf), tree_path_root.
    - pose proof (joining_leaf_costs u v Hv Hvr (shortcut_to_leaf f u v Hf Hur Hvr Hout)).
      destruct (leads_neighbour _ _ _ _ _ Hf) as [_ ->]; try congruence.
      pose proof thrice_weight.
      lra.
  Qed.
End Stars.
