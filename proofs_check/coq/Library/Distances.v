(** Shortest-path potentials exist. Distances are capped, so that unreachable nodes have one too. *)
From Coq Require Import List QArith Qminmax Lqa Lia.
From ExactGame Require Import Definitions Library.Sums Library.Walks.
Import ListNotations.

Section CappedMinimum.
  Context {A : Type} (cap : Q) (f : A -> Q).

  Definition capped_min (l : list A) : Q := fold_right (fun x => Qmin (f x)) cap l.

  Lemma capped_min_le_cap l : capped_min l <= cap.
  Proof.
    induction l as [|x l IH]; [apply Qle_refl|].
    apply Q.min_le_iff.
    now right.
  Qed.

  Lemma capped_min_le l x : In x l -> capped_min l <= f x.
  Proof.
    induction l as [|y l IH]; [easy|].
    intros [->|Hx]; apply Q.min_le_iff; auto using Qle_refl.
  Qed.

  Lemma capped_min_attained l : cap <= capped_min l \/ exists x, In x l /\ f x <= capped_min l.
  Proof.
    induction l as [|y l IH]; [left; apply Qle_refl|].
    change (capped_min (y :: l)) with (Qmin (f y) (capped_min l)).
    destruct (Q.min_spec (f y) (capped_min l)) as [[_ Hmin]|[_ Hmin]].
    - right.
      exists y.
      split; [now left | lra].
    - destruct IH as [Hcap|(x & Hx & Hle)]; [left; lra|].
      right.
      exists x.
      split; [now right | lra].
  Qed.
End CappedMinimum.

Section Distances.
  Context {node edge : Type} (G : graph node edge) (length_of : edge -> Q) (cap : Q).
  Hypotheses (Hlength : forall e, In e (edges G) -> 0 <= length_of e) (Hcap : 0 <= cap).

  Lemma leads_dec e u v : {leads G e u v} + {~ leads G e u v}.
  Proof.
    unfold leads.
    destruct (in_dec (edge_eq G) e (edges G)); [|tauto].
    destruct (node_eq G (tail_of G e) u), (node_eq G (head_of G e) v); try tauto.
    all: destruct (Bool.bool_dec (directed G) false); try tauto.
    all: destruct (node_eq G (tail_of G e) v), (node_eq G (head_of G e) u); tauto.
  Qed.

  Definition edges_from (u : node) : list edge :=
    filter (fun e => if leads_dec e u (other_end G e u) then true else false) (edges G).

  Lemma in_edges_from e u : In e (edges_from u) <-> leads G e u (other_end G e u).
  Proof.
    unfold edges_from.
    rewrite filter_In.
    destruct (leads_dec e u _) as [He|He]; [|easy].
    pose proof (leads_edge G _ _ _ He).
    tauto.
  Qed.

  (** Bellman and Ford: the shortest walk of at most [steps] edges, or [cap] if that is less. *)
  Fixpoint distance_within (steps : nat) (u v : node) : Q :=
    if node_eq G u v then 0 else
    match steps with
    | O => cap
    | S steps =>
        capped_min cap (fun e => length_of e + distance_within steps (other_end G e u) v)
          (edges_from u)
    end.

  Lemma walk_length_nonneg p u v : is_walk G u p v -> 0 <= sum p length_of.
  Proof.
    intros Hp%walk_edges.
    apply sum_nonneg.
    auto.
  Qed.

  Lemma distance_self steps u : distance_within steps u u = 0.
  Proof. destruct steps; cbn; now destruct (node_eq G u u). Qed.

  Lemma distance_le_cap steps u v : distance_within steps u v <= cap.
  Proof.
    destruct steps; cbn; destruct (node_eq G u v); auto using Qle_refl, capped_min_le_cap.
  Qed.

  Lemma distance_le_walk steps : forall p u v,
    is_walk G u p v -> (length p <= steps)%nat -> distance_within steps u v <= sum p length_of.
  Proof.
    induction steps as [|steps IH]; intros p u v Hp Hshort; cbn [distance_within].
    all: destruct (node_eq G u v); [now apply (walk_length_nonneg p u v)|].
    all: destruct p as [|e p]; [easy|]; cbn [length] in Hshort.
    - lia.
    - destruct Hp as (x & He & Hp).
      pose proof (leads_other_end G _ _ _ He) as <-.
      rewrite (capped_min_le _ _ _ e) by now apply in_edges_from.
      apply Qplus_le_r, IH; [assumption | lia].
  Qed.

  Lemma distance_attained steps : forall u v, cap <= distance_within steps u v \/
    exists p, is_walk G u p v /\ sum p length_of <= distance_within steps u v.
  Proof.
    induction steps as [|steps IH]; intros u v; cbn [distance_within].
    all: destruct (node_eq G u v); [right; now exists []|].
    - left.
      apply Qle_refl.
    - set (via := fun e => length_of e + _).
      destruct (capped_min_attained cap via (edges_from u)) as [Hfar|(e & He & Hmin)]; [now left|].
      apply in_edges_from in He.
      unfold via at 1 in Hmin.
      pose proof (Hlength e (leads_edge G _ _ _ He)).
      destruct (IH (other_end G e u) v) as [Hfar|(p & Hp & Hle)]; [left; lra|].
      right.
      exists (e :: p).
      split; [eauto using walk_cons | cbn [sum]; lra].
  Qed.

  (** No path has more edges than the graph, so this many steps are enough. *)
  Definition distance : node -> node -> Q := distance_within (length (edges G)).

  Lemma distance_shortest p u v : is_walk G u p v -> distance u v <= sum p length_of.
  Proof.
    intros Hp.
    pose proof (walk_edges G _ _ _ Hp) as Hedges.
    destruct (walk_to_cheaper_path G length_of p u v) as (q & Hq & _ & <-); auto.
    apply distance_le_walk; [apply Hq|].
    apply NoDup_incl_length; eauto using path_NoDup, path_edges.
  Qed.

  Lemma distance_at_least bound u v : bound <= cap ->
    (forall p, is_walk G u p v -> bound <= sum p length_of) -> bound <= distance u v.
  Proof.
    intros Hbound Hwalks.
    unfold distance.
    destruct (distance_attained (length (edges G)) u v) as [Hfar|(p & Hp%Hwalks & Hle)]; lra.
  Qed.

  Lemma distance_nonneg u v : 0 <= distance u v.
  Proof. apply distance_at_least; eauto using walk_length_nonneg. Qed.

  Lemma distance_step u e x y : leads G e x y -> distance u y <= distance u x + length_of e.
  Proof.
    intros He.
    pose proof (Hlength e (leads_edge G _ _ _ He)).
    enough (distance u y - length_of e <= distance u x) by lra.
    apply distance_at_least.
    - pose proof (distance_le_cap (length (edges G)) u y).
      unfold distance.
      lra.
    - intros p Hp.
      assert (Hlonger : is_walk G u (p ++ [e]) y) by (apply walk_app with x; [|exists y]; easy).
      apply distance_shortest in Hlonger.
      rewrite sum_app in Hlonger.
      cbn [sum] in Hlonger.
      lra.
  Qed.
End Distances.
