(** The auxiliary players bring the loads of each gadget's light edges to n_j and n_j - 3. *)
From Coq Require Import List QArith Lqa Lia.
From ExactGame Require Import Definitions Constructions.Sat.
From ExactGame.Library Require Import Lists Sums Games RootedTrees SpanningTrees TreeLoads.
From ExactGame.Satisfiability Require Import Appearances Tree.
Import ListNotations.

Section Loads.
  Variable I : instance.
  Hypothesis HI : is_instance I.
  Local Notation G := (sat_graph I).
  Local Notation R := (sat_rooted I).

  (** The number of players who are meant to be at [v] or below it. *)
  Definition crowd (v : node) : Q :=
    match v with Middle a => n_at I a | End a => n_at I a - 3 | V1 _ => 2 | _ => 1 end.

  (** The number of consistency players whom the tree hangs on [v]. *)
  Definition attached (v : node) : nat := count_occ node_dec (anchors I) v.

  Lemma attached_few v :
    (attached v <= match v with Middle _ => 2 | End _ => 1 | _ => 0 end)%nat.
  Proof.
    assert (Hfirst : NoDup (map (first_anchor I) (links I))).
    { apply NoDup_map_on; [|apply links_NoDup].
      intros k k' Hk Hk' E.
      apply (link_unique I); try assumption.
      left.
      unfold first_anchor in E.
      destruct (same_sign I k), (same_sign I k'); congruence. }
    assert (Hsecond : NoDup (map second_anchor (links I))).
    { apply NoDup_map_on; [|apply links_NoDup].
      intros k k' Hk Hk' [= E].
      apply (link_unique I); auto. }
    rewrite (NoDup_count_occ node_dec) in Hfirst, Hsecond.
    specialize (Hfirst v).
    specialize (Hsecond v).
    unfold attached, anchors.
    destruct v; try (rewrite count_occ_app; lia).
    2: { rewrite count_occ_app, (proj1 (count_occ_not_In _ (map second_anchor _) _)); [lia|].
         now intros (k & [=] & _)%in_map_iff. }
    all: apply Nat.eq_le_incl, count_occ_not_In.
    all: intros [(j & E & _)%in_map_iff|(j & [=] & _)%in_map_iff]%in_app_or.
    all: unfold first_anchor in E; now destruct (same_sign I j).
  Qed.

  Lemma auxiliary_nonneg v : is_node I v -> (0 <= auxiliary I v (Z.of_nat (attached v)))%Z.
  Proof.
    intros Hv.
    pose proof (attached_few v) as Hfew.
    destruct v as [|a|[c p]| | | | | |]; cbn [auxiliary]; try lia.
    pose proof (size_gaps I HI c Hv) as [].
    pose proof (size_floor I HI (c, Second) Hv).
    pose proof (size_floor I HI (c, Third) Hv).
    destruct p; nia.
  Qed.

  Lemma players_at_value v : is_node I v ->
    Zpos (players_at I v) = (1 + auxiliary I v (Z.of_nat (attached v)))%Z.
  Proof.
    intros Hv%auxiliary_nonneg.
    apply Z2Pos.id.
    fold (attached v).
    lia.
  Qed.

  (** What the node [c] brings to [v] as its child. *)
  Definition brings (v c : node) : Q := if node_dec (parent_of I c) v then crowd c else 0.

  Lemma links_bring v :
    sum (flat_map link_nodes (links I)) (brings v) == inject_Z (Z.of_nat (attached v)).
  Proof.
    unfold attached, anchors.
    rewrite count_occ_app, Nat2Z.inj_add, inject_Z_plus.
    induction (links I) as [|k rest IH]; [reflexivity|].
    cbn [flat_map link_nodes app sum map count_occ].
    rewrite IH.
    unfold brings.
    cbn [parent_of crowd].
    destruct (node_dec (first_anchor I k) v), (node_dec (second_anchor k) v);
      rewrite ?Nat2Z.inj_succ, <- ?Z.add_1_r, ?inject_Z_plus; ring.
  Qed.

  Lemma brings_child v c : parent_of I c = v -> brings v c = crowd c.
  Proof.
    unfold brings.
    now destruct (node_dec (parent_of I c) v).
  Qed.

  Lemma brings_nothing v c : parent_of I c <> v -> brings v c = 0.
  Proof.
    unfold brings.
    now destruct (node_dec (parent_of I c) v).
  Qed.

  Definition clause_of (v : node) : option nat :=
    match v with Middle a | End a | V1 a => Some (fst a) | _ => None end.

  Lemma other_clause_brings v c :
    v <> Root -> clause_of v <> Some c -> sum (clause_nodes c) (brings v) == 0.
  Proof.
    intros Hr Hother.
    apply sum_zero.
    intros x Hx.
    rewrite brings_nothing; [reflexivity|].
    intros <-.
    now each_member Hx.
  Qed.

  Lemma clauses_bring v : is_node I v -> v <> Root ->
    sum (flat_map clause_nodes (clause_numbers I)) (brings v) ==
    match v with
    | Middle a => n_at I a - 3
    | End (c, First) => 3 + n_at I (c, Second)
    | End (c, Second) => 3 + n_at I (c, Third)
    | End (c, Third) => 2
    | V1 _ => 1
    | _ => 0
    end.
  Proof.
    intros Hv Hr.
    rewrite sum_flat_map.
    destruct v as [|[c p]|[c p]|[c p]| | | | |];
      try (apply sum_zero; intros; now apply other_clause_brings).
    all: rewrite (sum_single _ _ c (seq_NoDup _ _) Hv)
      by (intros; apply other_clause_brings; simpl; congruence).
    all: cbn [clause_nodes places_in flat_map literal_nodes app sum]; destruct p.
    all: repeat match goal with |- context [brings ?v ?x] =>
      rewrite (brings_child v x eq_refl) || rewrite (brings_nothing v x) by discriminate end.
    all: cbn [crowd]; ring.
  Qed.

  Lemma children_bring v : sum (children R v) crowd ==
    sum (flat_map clause_nodes (clause_numbers I) ++ flat_map link_nodes (links I)) (brings v).
  Proof.
    pose proof (sat_nodes_NoDup I) as [Hroot _]%NoDup_cons_iff.
    unfold children, non_roots.
    cbn [nodes root node_eq sat_graph sat_rooted parent].
    rewrite remove_cons, notin_remove, sum_filter by assumption.
    apply sum_ext.
    intros c _.
    unfold brings.
    now destruct (node_dec (parent_of I c) v).
  Qed.

  Lemma crowd_recurrence v : is_node I v -> v <> Root ->
    crowd v == inject_Z (Zpos (players_at I v)) + sum (children R v) crowd.
  Proof.
    intros Hv Hr.
    rewrite children_bring, sum_app, clauses_bring, links_bring, players_at_value by assumption.
    pose proof (attached_few v) as Hfew.
    destruct v as [|a|[c []]| | | | | |]; try (now apply Nat.le_0_r in Hfew as ->).
    all: cbn [crowd auxiliary]; unfold n_at, Z.sub; rewrite !inject_Z_plus, !inject_Z_opp; ring.
  Qed.

  Variable s : node -> list edge.
  Hypothesis Hs : is_tree_state G Root (sat_tree I) s.

  Lemma state_is_tree_path v : In v (nodes G) -> s v = tree_path R v.
  Proof. apply (tree_state_unique R Root (sat_tree I)); [now apply sat_hangs | assumption]. Qed.

  Lemma load_in_tree_state e : load (sat_game I) s e == load (sat_game I) (tree_path R) e.
  Proof.
    apply load_ext.
    intros v [Hv _]%in_remove.
    now apply state_is_tree_path.
  Qed.

  Definition sat_load (e : edge) : Q :=
    match e with
    | FalseEdge a => n_at I a
    | TrueEdge a => n_at I a - 3
    | L_V1 _ => 2
    | V1_V2 _ | V3_U _ | V_U _ | U1_First _ | U2_Second _ => 1
    | _ => 0
    end.

  Theorem sat_loads e : is_edge I e -> load (sat_game I) s e == sat_load e.
  Proof.
    intros He.
    pose proof (sat_is_rooted I HI) as HR.
    rewrite load_in_tree_state.
    destruct (in_tree e) eqn:Htree.
    - assert (Hin : In e (tree_edges R)) by now apply in_sat_tree.
      apply in_tree_edges in Hin as (v & Hv & Hr & ->).
      rewrite (load_parent_edge R (players_at I) HR v Hv Hr).
      rewrite (subtree_count_unique R (players_at I) HR crowd); try assumption.
      + now destruct v.
      + intros u Hu%in_nodes.
        now apply crowd_recurrence.
    - rewrite (load_off_tree R (players_at I) HR); [now destruct e|].
      rewrite in_sat_tree.
      intuition congruence.
  Qed.
End Loads.
