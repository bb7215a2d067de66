(** The path of a fan as a rooted tree: it is minimum, and each spoke gives one inequality. *)
From Coq Require Import List QArith Lqa Lia.
From ExactGame Require Import Definitions Constructions.Fan.
From ExactGame.Library Require Import Lists Sums Walks Games RootedTrees SpanningTrees TreeLoads.
From ExactGame.Library Require Import Counting MinimumTrees Means.

Section Fans.
  Variables (n : nat) (spokes : list nat) (w : nat -> Q).
  Local Notation G := (fan n spokes w).
  Local Notation N := (broadcast G (S n) (fun _ => 1%positive)).

  (** The weights do not rise towards the root, so the path is a minimum spanning tree. *)
  Record is_fan : Prop := {
    spokes_NoDup : NoDup spokes;
    spokes_range : forall v, In v spokes -> (1 <= v <= n)%nat;
    fan_weight_nonneg : forall v, 0 <= w v;
    fan_weight_falls : forall v a, (1 <= v <= a)%nat -> w a <= w v }.

  Definition fan_tree : rooted_tree G :=
    {| root := S n; parent := S; parent_edge := Rim; depth := fun v => (S n - v)%nat |}.
  Definition fan_state : nat -> list fan_edge := tree_path fan_tree.

  Lemma fan_node v : In v (nodes G) <-> (1 <= v <= S n)%nat.
  Proof.
    cbn [nodes fan].
    rewrite in_seq.
    lia.
  Qed.

  Lemma rim_in_path v : In (Rim v) (fan_path n) <-> (1 <= v <= n)%nat.
  Proof.
    unfold fan_path.
    rewrite in_map_iff.
    split.
    - intros (a & [= ->] & Ha%in_seq).
      lia.
    - intros Hv.
      exists v.
      rewrite in_seq.
      split; [reflexivity | lia].
  Qed.

  Lemma rim_in_fan v : (1 <= v <= n)%nat -> In (Rim v) (edges G).
  Proof.
    intros Hv.
    apply in_or_app.
    left.
    now apply rim_in_path.
  Qed.

  Lemma spoke_off_path v : ~ In (Spoke v) (fan_path n).
  Proof. now intros (a & Ha & _)%in_map_iff. Qed.

  Lemma fan_non_roots : non_roots fan_tree = seq 1 n.
  Proof.
    unfold non_roots.
    cbn [nodes node_eq fan root fan_tree].
    rewrite seq_S, remove_app, remove_cons, notin_remove by (rewrite in_seq; lia).
    apply app_nil_r.
  Qed.

  Lemma fan_tree_edges : tree_edges fan_tree = fan_path n.
  Proof.
    unfold tree_edges.
    now rewrite fan_non_roots.
  Qed.

  Lemma fan_ancestors v : ancestors fan_tree v = seq v (S n - v).
  Proof.
    unfold ancestors.
    cbn [depth fan_tree].
    remember (S n - v)%nat as steps eqn:Hsteps.
    revert v Hsteps.
    induction steps as [|steps IH]; intros v Hsteps; [reflexivity|].
    cbn [climb seq root parent fan_tree].
    destruct (node_eq G v (S n)); [lia|].
    now rewrite IH by lia.
  Qed.

  (** The edge above [a] carries the players 1 to [a]. *)
  Lemma fan_load a : (a <= n)%nat -> subtree_count fan_tree (fun _ => 1%positive) a == rational a.
  Proof.
    intros Ha.
    unfold subtree_count, below.
    rewrite fan_non_roots, <- (sum_ones_seq 1).
    rewrite (sum_indicator Nat.eq_dec (seq 1 n) (seq 1 a)); try apply seq_NoDup.
    - apply sum_ext.
      intros v Hv%in_seq.
      rewrite fan_ancestors.
      destruct (in_dec _ a _) as [Hup|Hup], (in_dec _ v _) as [Hdown|Hdown]; try reflexivity.
      all: rewrite in_seq in Hup, Hdown; lia.
    - intros v.
      rewrite !in_seq.
      lia.
  Qed.

  Lemma fan_path_weight : total_weight G (fan_path n) == sum (seq 1 n) w.
  Proof. apply (sum_map Rim). Qed.

  Lemma fan_subsidy_cost b :
    are_subsidies G b -> sum (seq 1 n) (fun a => b (Rim a)) <= subsidy_cost G b.
  Proof.
    intros Hb.
    unfold subsidy_cost.
    cbn [edges fan].
    unfold fan_path.
    rewrite sum_app, (sum_map Rim).
    enough (0 <= sum (map Spoke spokes) b) by lra.
    apply sum_nonneg.
    intros e He.
    apply Hb, in_or_app.
    now right.
  Qed.

  Hypothesis Hfan : is_fan.

  Lemma fan_is_graph : is_graph G.
  Proof.
    split; [apply seq_NoDup | split].
    - cbn [edges fan].
      unfold fan_path.
      induction (seq_NoDup n 1) as [|a l Hnew _ IH]; cbn.
      + apply NoDup_map_on; [congruence | apply Hfan].
      + constructor; [|assumption].
        intros [(v & [= ->] & Hv)%in_map_iff|(v & Hv & _)%in_map_iff]%in_app_or; easy.
    - intros e He.
      rewrite !fan_node.
      apply in_app_or in He as [(v & <- & Hv%in_seq)%in_map_iff|(v & <- & Hv)%in_map_iff].
      + cbn.
        repeat split; try lia.
        apply Hfan.
      + apply (spokes_range Hfan) in Hv.
        cbn.
        repeat split; try lia.
        apply Hfan.
  Qed.

  Lemma fan_is_tree : is_rooted_tree fan_tree.
  Proof.
    split; cbn [root parent parent_edge depth fan_tree].
    - apply fan_is_graph.
    - apply fan_node.
      lia.
    - intros v Hv%fan_node Hr.
      split; [apply rim_in_fan; lia | now left].
    - intros v Hv%fan_node Hr.
      lia.
  Qed.

  Lemma fan_hangs : hangs fan_tree (S n) (fan_path n).
  Proof.
    rewrite <- fan_tree_edges.
    apply (hangs_self fan_tree), fan_is_tree.
  Qed.

  Lemma fan_tree_state : is_tree_state G (S n) (fan_path n) fan_state.
  Proof. apply hangs_tree_state, fan_hangs. Qed.

  Lemma fan_minimum : is_minimum_spanning_tree G (S n) (fan_path n).
  Proof.
    apply (cycle_condition_minimum (G := G) eq_refl fan_tree _ _ fan_hangs).
    intros f u v a [Hf Hends] Hout Hau _.
    rewrite fan_tree_edges in Hout.
    apply in_app_or in Hf as [Hf|(x & <- & Hx%(spokes_range Hfan))%in_map_iff]; [easy|].
    rewrite fan_ancestors, in_seq in Hau.
    cbn in Hends.
    apply (fan_weight_falls Hfan).
    lia.
  Qed.

  (** The player at [v] must not prefer her spoke. *)
  Lemma spoke_row b v : enforces N b fan_state -> In v spokes ->
    sum (seq v (S n - v)) (fun a => (w a - b (Rim a)) / rational a) <= w v.
  Proof.
    intros Henforces Hspoke.
    pose proof (spokes_range Hfan v Hspoke) as Hv.
    assert (Hnode : In v (nodes G)) by (apply fan_node; lia).
    assert (Hedge : In (Spoke v) (edges G)) by (apply in_or_app; right; now apply in_map).
    assert (Hout : ~ In (Spoke v) (tree_edges fan_tree)).
    { rewrite fan_tree_edges.
      apply spoke_off_path. }
    transitivity (cost N b fan_state v).
    - rewrite (tree_cost fan_tree _ fan_is_tree b v Hnode), fan_ancestors.
      apply sum_le.
      intros a Ha%in_seq.
      rewrite fan_load by lia.
      apply Qle_refl.
    - rewrite (equilibrium_walk N b _ v (Spoke v :: nil) Henforces).
      + pose proof (proj1 Henforces _ Hedge) as Hb.
        unfold deviation_cost.
        cbn [sum weight fan] in *.
        rewrite (load_off_tree fan_tree _ fan_is_tree _ Hout), uses_out.
        * unfold Qdiv.
          change (/ (0 + 1 - 0)) with 1.
          lra.
        * intros Hin.
          now apply (tree_path_in_tree _ fan_is_tree v Hnode) in Hin.
      + apply broadcast_player.
        split; [assumption | lia].
      + exists (S n).
        split; [split; [assumption | now left] | reflexivity].
  Qed.
End Fans.
