(** Checking that hints hang a broadcast game's tree from its root, and give its loads. *)
From Coq Require Import List ZArith QArith Lqa Lia Bool Permutation.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Sums Walks RootedTrees SpanningTrees TreeLoads.
From ExactGame.Checker Require Import Tests Graph Fast.Tables.

(** By node: its parent, the edge to it, and its depth. By edge: its load. *)
Record tree_hints := { up : Z -> Z; up_edge : Z -> Z; level : Z -> Z; hinted_load : Z -> Z }.

Section Trees.
  Variables (G : graph Z Z) (is_node is_edge : Z -> bool).
  Variables (r : Z) (k : Z -> positive) (T : list Z) (H : tree_hints).

  Definition hung : rooted_tree G :=
    {| root := r; parent := up H; parent_edge := up_edge H;
       depth := fun v => Z.to_nat (level H v) |}.

  Definition parent_ok (tree : table unit) (v : Z) : bool :=
    member tree (up_edge H v) && leaves G is_edge (up_edge H v) v &&
    (other_end G (up_edge H v) v =? up H v)%Z && in_range (level H v) (level H (up H v)).

  (** The load above a node is its own players and the loads that arrive from its children. *)
  Definition load_ok (arriving : table Z) (v : Z) : bool :=
    (hinted_load H (up_edge H v) =? Zpos (k v) + amount arriving v)%Z.

  Definition tree_ok : bool :=
    let tree := set_of T in
    let others := non_roots hung in
    let arriving := tally (up H) (fun v => hinted_load H (up_edge H v)) others empty_table in
    is_node r && (Zlength T =? Zlength others)%Z && forallb (parent_ok tree) others &&
    forallb (load_ok arriving) others &&
    forallb (fun e => (hinted_load H e =? 0)%Z || member tree e) (edges G).

  Hypotheses (Hnode : forall v, is_node v = true -> In v (nodes G))
    (Hedge : forall e, is_edge e = true -> In e (edges G))
    (HG : is_graph G) (Hok : tree_ok = true).

  Lemma parents_ok v : In v (nodes G) -> v <> r -> parent_ok (set_of T) v = true.
  Proof.
    intros Hv Hr.
    unfold tree_ok in Hok.
    read_tests.
    apply (@every _ _ (non_roots hung)); [assumption|now apply in_non_roots].
  Qed.

  Lemma hung_is_rooted : is_rooted_tree hung.
  Proof.
    split; cbn [hung root parent parent_edge depth].
    - exact HG.
    - apply Hnode.
      unfold tree_ok in Hok.
      now read_tests.
    - intros v Hv Hr.
      pose proof (parents_ok v Hv Hr) as Hp.
      unfold parent_ok in Hp.
      read_tests.
      replace (up H v) with (other_end G (up_edge H v) v).
      now apply (leaves_sound G is_edge).
    - intros v Hv Hr.
      pose proof (parents_ok v Hv Hr) as Hp.
      unfold parent_ok, in_range in Hp.
      read_tests.
      lia.
  Qed.

  (** The parent edges differ and lie in [T], which is no longer than they are many. *)
  Theorem tree_ok_hangs : hangs hung r T.
  Proof.
    split; [exact hung_is_rooted|reflexivity|].
    apply NoDup_Permutation_bis.
    - apply tree_edges_NoDup, hung_is_rooted.
    - unfold tree_edges.
      rewrite map_length.
      unfold tree_ok in Hok.
      rewrite !Zlength_correct in Hok.
      read_tests.
      lia.
    - intros e (v & Hv & Hr & ->)%in_tree_edges.
      apply member_set_of.
      pose proof (parents_ok v Hv Hr) as Hp.
      unfold parent_ok in Hp.
      now read_tests.
  Qed.

  Lemma hinted_subtree_count v : In v (nodes G) -> v <> r ->
    subtree_count hung k v == inject_Z (hinted_load H (up_edge H v)).
  Proof.
    apply (subtree_count_unique hung k hung_is_rooted
      (fun v => inject_Z (hinted_load H (up_edge H v)))).
    intros a Ha Hr.
    pose proof (andb_prop _ _ Hok) as [[_ Hloads]%andb_prop _].
    pose proof (every Hloads (proj2 (in_non_roots hung a) (conj Ha Hr))) as ->%Z.eqb_eq.
    rewrite inject_Z_plus, amount_tally, amount_empty, Qplus_0_l.
    apply Qplus_inj_l.
    unfold children.
    rewrite sum_filter.
    apply sum_ext.
    intros c _.
    cbn [hung parent].
    now destruct Z.eq_dec, node_eq.
  Qed.

  Theorem tree_ok_loads e : In e (edges G) ->
    load (broadcast G r k) (tree_path hung) e == inject_Z (hinted_load H e).
  Proof.
    intros He.
    destruct (in_dec Z.eq_dec e (tree_edges hung)) as [Hin|Hout].
    - apply in_tree_edges in Hin as (v & Hv & Hr & ->).
      rewrite (load_parent_edge hung k hung_is_rooted) by assumption.
      now apply hinted_subtree_count.
    - rewrite (load_off_tree hung k) by auto using hung_is_rooted.
      pose proof (andb_prop _ _ Hok) as [_ Hunused].
      destruct (orb_prop _ _ (every Hunused He)) as [->%Z.eqb_eq|Hin]; [reflexivity|].
      now apply member_set_of, (hangs_in _ _ _ _ tree_ok_hangs) in Hin.
  Qed.
End Trees.
