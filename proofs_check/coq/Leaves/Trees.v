(** Walks and spanning trees with and without the leaves. A leaf has one edge, which is free. *)
From Coq Require Import List QArith Lia Permutation.
From ExactGame Require Import Definitions Constructions.Leaves.
From ExactGame.Library Require Import Lists Sums Walks.

Section WithoutLeaves.
  Context {edge leaf : Type}.

  Fixpoint without_leaves (p : list (edge + leaf)) : list edge :=
    match p with
    | nil => nil
    | inl e :: rest => e :: without_leaves rest
    | inr _ :: rest => without_leaves rest
    end.

  Lemma in_without_leaves p e : In e (without_leaves p) <-> In (inl e) p.
  Proof. induction p as [|[f|x] p IH]; simpl; intuition congruence. Qed.

  Lemma without_leaves_NoDup p : NoDup p -> NoDup (without_leaves p).
  Proof.
    induction 1 as [|[e|x] p He _ IH]; simpl; [constructor | | assumption].
    constructor; now rewrite ?in_without_leaves.
  Qed.
End WithoutLeaves.

Section Trees.
  Context {node edge : Type} (G : graph node edge) (k : node -> positive).
  Hypothesis HG : is_graph G.
  Local Notation G' := (with_leaves G k).
  Local Notation leaf := (node * nat)%type.

  Lemma in_left {A} (l : list A) a : In (inl a) (and_leaves G k l) <-> In a l.
  Proof.
    unfold and_leaves.
    rewrite in_app_iff, !in_map_iff.
    split; [intros [(? & [= ->] & ?)|(? & [=] & _)] |]; eauto.
  Qed.

  Lemma in_right {A} (l : list A) x : In (inr x) (and_leaves G k l) <-> In x (leaves G k).
  Proof.
    unfold and_leaves.
    rewrite in_app_iff, !in_map_iff.
    split; [intros [(? & [=] & _)|(? & [= ->] & ?)] |]; eauto.
  Qed.

  (** One direction only, for [apply ... in], which would take the other. *)
  Definition of_left {A} (l : list A) a := proj1 (in_left l a).

  Lemma counted_at_node v : In v (nodes G') -> In (counted_at v) (nodes G).
  Proof.
    destruct v as [v|x]; [apply in_left|].
    now intros (v & Hv & (i & <- & _)%in_map_iff)%in_right%in_flat_map.
  Qed.

  Lemma leaves_NoDup : NoDup (leaves G k).
  Proof.
    apply NoDup_blocks.
    - apply HG.
    - intros v.
      apply NoDup_map_on; [congruence | apply seq_NoDup].
    - intros u v x (i & <- & _)%in_map_iff (j & Hsame & _)%in_map_iff.
      congruence.
  Qed.

  Lemma and_leaves_NoDup {A} (l : list A) : NoDup (and_leaves G k l) <-> NoDup l.
  Proof.
    induction l as [|a l IH].
    - split; [constructor|].
      intros _.
      apply NoDup_map_on; [congruence | apply leaves_NoDup].
    - change (and_leaves G k (a :: l)) with (inl a :: and_leaves G k l).
      now rewrite !NoDup_cons_iff, in_left, IH.
  Qed.

  Lemma and_leaves_incl {A} (l m : list A) :
    incl (and_leaves G k l) (and_leaves G k m) <-> incl l m.
  Proof.
    split; intros H.
    - intros a Ha.
      now apply in_left, H, in_left.
    - intros [a|x]; rewrite ?in_left, ?in_right; auto.
  Qed.

  Lemma sum_and_leaves {A} (l : list A) f : (forall x, In x (leaves G k) -> f (inr x) == 0) ->
    sum (and_leaves G k l) f == sum l (fun a => f (inl a)).
  Proof.
    intros H.
    unfold and_leaves.
    rewrite sum_app, !sum_map, (sum_zero _ _ H).
    ring.
  Qed.

  Lemma with_leaves_is_graph : is_graph G'.
  Proof.
    split; [|split]; try apply and_leaves_NoDup, HG.
    intros [e|x]; simpl; rewrite ?in_left, ?in_right; [apply HG|].
    intros Hx.
    split; [assumption|].
    split; [|easy].
    now apply (counted_at_node (inr x)), in_right.
  Qed.

  (** * From the graph with leaves to [G]: drop the leaves' edges. *)
  Lemma walk_without_leaves p u v :
    is_walk G' u p v -> is_walk G (counted_at u) (without_leaves p) (counted_at v).
  Proof.
    revert u.
    induction p as [|[e|x] p IH]; intros u.
    - now intros ->.
    - intros (y & [He%of_left Hends] & Hp%IH).
      exists (counted_at y).
      split; [|assumption].
      split; [assumption|].
      destruct Hends as [[<- <-]|(? & <- & <-)]; auto.
    - now intros (y & [_ [[<- <-]|(_ & <- & <-)]] & Hp%IH).
  Qed.

  (** * From [G] to the graph with leaves: a leaf's player first takes her own edge. *)
  Definition from (v : node + leaf) (p : list edge) : list (edge + leaf) :=
    match v with inl _ => map inl p | inr x => inr x :: map inl p end.

  Lemma without_leaves_from v p : without_leaves (from v p) = p.
  Proof. destruct v; simpl; induction p; simpl; congruence. Qed.

  Lemma leads_left e u v : leads G e u v -> leads G' (inl e) (inl u) (inl v).
  Proof.
    intros [He Hends].
    split; [now apply in_left|].
    simpl.
    intuition congruence.
  Qed.

  Lemma visited_left p u v :
    is_walk G u p v -> visited G' (inl u) (map inl p) = map inl (visited G u p).
  Proof.
    revert u.
    induction p as [|e p IH]; intros u; [reflexivity|].
    intros (x & He & Hp).
    cbn [map visited].
    now rewrite (leads_other_end _ _ _ _ He), (leads_other_end _ _ _ _ (leads_left _ _ _ He)), IH.
  Qed.

  Lemma path_left p u v : is_path G u p v -> is_path G' (inl u) (map inl p) (inl v).
  Proof.
    intros [Hp Honce].
    split.
    - clear Honce.
      revert u Hp.
      induction p as [|e p IH]; intros u; [now intros ->|].
      intros (x & He%leads_left & Hp%IH).
      now exists (inl x).
    - rewrite (visited_left _ _ _ Hp).
      apply NoDup_map_on; [congruence | assumption].
  Qed.

  Lemma path_from v p r :
    In v (nodes G') -> is_path G (counted_at v) p r -> is_path G' v (from v p) (inl r).
  Proof.
    destruct v as [v|x]; intros Hv Hp; [now apply path_left|].
    apply path_cons.
    exists (inl (fst x)).
    split; [|split].
    - split; [apply in_right; now apply in_right in Hv | now left].
    - now apply path_left.
    - rewrite (visited_left _ (fst x) _ (proj1 Hp)).
      now intros (? & [=] & _)%in_map_iff.
  Qed.

  Lemma from_in_tree v p T : In v (nodes G') -> incl p T -> incl (from v p) (and_leaves G k T).
  Proof.
    intros Hv Hp.
    assert (incl (map inl p) (and_leaves G k T)) by now apply incl_appl, incl_map.
    destruct v as [v|x]; [assumption|].
    apply incl_cons; [|assumption].
    apply in_right.
    now apply in_right in Hv.
  Qed.

  (** * Spanning trees *)
  Variable r : node.

  Lemma spanning_tree_has_leaves T' : is_spanning_tree G' (inl r) T' ->
    Permutation T' (and_leaves G k (without_leaves T')).
  Proof.
    intros (_ & Honce & Hedges & _ & Hpaths).
    apply NoDup_Permutation; [assumption | now apply and_leaves_NoDup, without_leaves_NoDup |].
    intros [e|x]; [now rewrite in_left, in_without_leaves|].
    rewrite in_right.
    split; [now intros ?%Hedges%in_right|].
    intros Hx.
    destruct (Hpaths (inr x)) as ([|e p] & [Hp _] & Hincl); [now apply in_right|easy|].
    destruct Hp as (y & [_ Hends] & _).
    apply Hincl.
    left.
    destruct e; simpl in Hends; intuition congruence.
  Qed.

  Lemma tree_weight_with_leaves T T' :
    Permutation T' (and_leaves G k T) -> total_weight G' T' == total_weight G T.
  Proof.
    intros HT.
    unfold total_weight.
    now rewrite (sum_permutation _ _ _ HT), sum_and_leaves.
  Qed.

  Lemma spanning_with_leaves T T' : Permutation T' (and_leaves G k T) ->
    is_spanning_tree G' (inl r) T' <-> is_spanning_tree G r T.
  Proof.
    intros HT.
    assert (Honce : NoDup T' <-> NoDup T) by (rewrite HT; apply and_leaves_NoDup).
    assert (Hedges : incl T' (edges G') <-> incl T (edges G)).
    { rewrite <- (and_leaves_incl T).
      unfold incl.
      now setoid_rewrite HT. }
    assert (Hsize : S (length T') = length (nodes G') <-> S (length T) = length (nodes G)).
    { rewrite HT.
      simpl.
      unfold and_leaves.
      rewrite !app_length, !map_length.
      lia. }
    unfold is_spanning_tree.
    rewrite Honce, Hedges, Hsize, (in_left (nodes G)).
    do 4 apply and_iff_compat_l.
    split.
    - intros Hpaths v Hv.
      destruct (Hpaths (inl v)) as (p & [Hp _] & Hincl); [now apply in_left|].
      apply walk_without_leaves, walk_to_path in Hp as (q & Hq & Hqp).
      exists q.
      split; [assumption|].
      intros e He%Hqp%in_without_leaves%Hincl.
      now rewrite HT, in_left in He.
    - intros Hpaths v Hv.
      destruct (Hpaths _ (counted_at_node v Hv)) as (p & Hp & Hincl).
      exists (from v p).
      split; [now apply path_from|].
      intros e.
      rewrite HT.
      now apply from_in_tree.
  Qed.

  Lemma minimum_with_leaves T T' : Permutation T' (and_leaves G k T) ->
    is_minimum_spanning_tree G' (inl r) T' <-> is_minimum_spanning_tree G r T.
  Proof.
    intros HT.
    unfold is_minimum_spanning_tree.
    rewrite (spanning_with_leaves _ _ HT).
    split; intros [Hspans Hleast]; (split; [assumption|]); intros M HM.
    - rewrite <- (tree_weight_with_leaves _ _ HT), <- (tree_weight_with_leaves M _ (reflexivity _)).
      now apply Hleast, (spanning_with_leaves M).
    - pose proof (spanning_tree_has_leaves M HM) as Hleaves.
      rewrite (tree_weight_with_leaves _ _ HT), (tree_weight_with_leaves _ _ Hleaves).
      now apply Hleast, (spanning_with_leaves _ _ Hleaves).
  Qed.
End Trees.
