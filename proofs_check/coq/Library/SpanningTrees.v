(** Rooted trees and the spanning trees of the definitions are the same thing. *)
From Coq Require Import List QArith Lia Permutation.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Lists Sums Walks RootedTrees.

Section SpanningTrees.
  Context {node edge : Type} {G : graph node edge}.
  Implicit Types (R : rooted_tree G) (T : list edge).

  (** [R] is the edge list [T], hung from [r]. *)
  Record hangs R (r : node) T : Prop := {
    hangs_tree : is_rooted_tree R;
    hangs_root : root R = r;
    hangs_edges : Permutation (tree_edges R) T }.

  Lemma hangs_self R : is_rooted_tree R -> hangs R (root R) (tree_edges R).
  Proof. now split. Qed.

  Lemma hangs_in R r T e : hangs R r T -> In e T <-> In e (tree_edges R).
  Proof.
    intros [_ _ HT].
    now rewrite HT.
  Qed.

  Lemma hangs_weight R r T : hangs R r T -> total_weight G T == total_weight G (tree_edges R).
  Proof.
    intros [_ _ HT].
    symmetry.
    now apply sum_permutation.
  Qed.

  Lemma tree_edges_length R : is_graph G -> In (root R) (nodes G) ->
    S (length (tree_edges R)) = length (nodes G).
  Proof.
    intros HG Hr.
    unfold tree_edges.
    rewrite map_length.
    symmetry.
    exact (Permutation_length (remove_permutation (node_eq G) _ _ (nodes_NoDup G HG) Hr)).
  Qed.

  Lemma hangs_tree_state R r T : hangs R r T -> is_tree_state G r T (tree_path R).
  Proof.
    intros [HR <- HT] v Hv.
    split.
    - now apply tree_path_is_path.
    - intros e He.
      rewrite <- HT.
      now apply (tree_path_in_tree R HR v).
  Qed.

  Lemma hangs_spanning R r T : hangs R r T -> is_spanning_tree G r T.
  Proof.
    intros H.
    pose proof (hangs_tree_state _ _ _ H) as Hstate.
    destruct H as [HR <- HT].
    repeat split.
    - apply HR.
    - rewrite <- HT.
      now apply tree_edges_NoDup.
    - intros e.
      rewrite <- HT.
      now apply tree_edges_in_graph.
    - rewrite <- HT.
      apply tree_edges_length; apply HR.
    - eauto.
  Qed.

  Lemma rooted_spanning R : is_rooted_tree R -> is_spanning_tree G (root R) (tree_edges R).
  Proof. eauto using hangs_spanning, hangs_self. Qed.

  Lemma rooted_tree_state R :
    is_rooted_tree R -> is_tree_state G (root R) (tree_edges R) (tree_path R).
  Proof. auto using hangs_tree_state, hangs_self. Qed.

  (** A tree gives one state only. *)
  Lemma tree_state_unique R r T s v :
    hangs R r T -> is_tree_state G r T s -> In v (nodes G) -> s v = tree_path R v.
  Proof.
    intros [HR <- HT] Hs [Hp Hincl]%Hs.
    apply tree_path_unique; try assumption.
    intros e He.
    rewrite HT.
    auto.
  Qed.

  (** To root a spanning tree, grow it from the root: so far [R] is right on [grown]. *)
  Definition rooted_on R (r : node) T (grown : list node) : Prop :=
    root R = r /\ In r grown /\
    forall v, In v grown -> v <> r ->
      leads G (parent_edge R v) v (parent R v) /\ In (parent_edge R v) T /\
      In (parent R v) grown /\ (depth R (parent R v) < depth R v)%nat.

  Definition attach R (u : node) (e : edge) (x : node) : rooted_tree G :=
    {| root := root R;
       parent := fun v => if node_eq G v u then x else parent R v;
       parent_edge := fun v => if node_eq G v u then e else parent_edge R v;
       depth := fun v => if node_eq G v u then S (depth R x) else depth R v |}.

  Lemma grow_by_edge R r T grown e u x :
    rooted_on R r T grown -> leads G e u x -> In e T -> In x grown -> ~ In u grown ->
    rooted_on (attach R u e x) r T (u :: grown).
  Proof.
    intros (Hroot & Hr & Hold) He HeT Hx Hu.
    split; [assumption|].
    split; [now right|].
    intros v Hv Hvr.
    simpl.
    destruct (node_eq G v u) as [->|Hvu].
    - destruct (node_eq G x u); [congruence | auto].
    - destruct Hv as [?|Hv]; [congruence|].
      destruct (Hold v Hv Hvr) as (? & ? & ? & ?).
      destruct (node_eq G (parent R v) u); [congruence | auto].
  Qed.

  Lemma grow_by_walk R r T grown p u : rooted_on R r T grown -> is_walk G u p r -> incl p T ->
    exists R' grown', rooted_on R' r T grown' /\ incl (u :: grown) grown'.
  Proof.
    intros HR.
    revert u.
    induction p as [|e p IH]; intros u.
    - intros -> _.
      exists R, grown.
      split; [assumption|].
      apply incl_cons; [apply HR | apply incl_refl].
    - intros (x & He & Hp) [HeT HpT]%incl_cons_inv.
      destruct (IH x Hp HpT) as (R' & grown' & HR' & [Hx Hincl]%incl_cons_inv).
      destruct (in_dec (node_eq G) u grown') as [Hu|Hu].
      + eauto using incl_cons.
      + exists (attach R' u e x), (u :: grown').
        auto using grow_by_edge with datatypes.
  Qed.

  Lemma grow_to_all (spare : edge) r T wanted :
    (forall v, In v wanted -> exists p, is_path G v p r /\ incl p T) ->
    exists R grown, rooted_on R r T grown /\ incl wanted grown.
  Proof.
    induction wanted as [|u wanted IH]; intros Hpaths.
    - exists {| root := r; parent v := v; parent_edge _ := spare; depth _ := O |}.
      exists (r :: nil).
      split; [|easy].
      split; [easy|].
      split; [now left|].
      intros v [<-|[]]; easy.
    - destruct IH as (R & grown & HR & Hincl); [auto with datatypes|].
      destruct (Hpaths u) as (p & [Hp _] & HpT); [now left|].
      destruct (grow_by_walk _ _ _ _ _ _ HR Hp HpT)
        as (R' & grown' & HR' & [Hu Hmore]%incl_cons_inv).
      eauto 6 using incl_cons, incl_tran.
  Qed.

  (** Edges that take every node to [r] hold a tree. The root's [parent_edge] means nothing but
      must be something: hence [spare], any edge name. *)
  Lemma tree_within (spare : edge) r T : is_graph G -> In r (nodes G) ->
    (forall v, In v (nodes G) -> exists p, is_path G v p r /\ incl p T) ->
    exists R, is_rooted_tree R /\ root R = r /\ incl (tree_edges R) T.
  Proof.
    intros HG Hr Hpaths.
    destruct (grow_to_all spare r T _ Hpaths) as (R & grown & (<- & _ & Hgrown) & Hall).
    exists R.
    split; [|split; [reflexivity|]].
    - split; try assumption; intros v Hv%Hall Hvr; now apply Hgrown.
    - intros e (v & Hv%Hall & Hvr & ->)%in_tree_edges.
      now apply Hgrown.
  Qed.

  (** The parent edges differ and lie in [T], so by counting they are all of [T]. *)
  Theorem spanning_tree_hangs (spare : edge) r T :
    is_graph G -> is_spanning_tree G r T -> exists R, hangs R r T.
  Proof.
    intros HG (Hr & HT & _ & Hlength & Hpaths).
    destruct (tree_within spare r T HG Hr Hpaths) as (R & HR & <- & Hwithin).
    exists R.
    split; try easy.
    apply NoDup_Permutation_bis.
    - now apply tree_edges_NoDup.
    - pose proof (tree_edges_length R HG Hr).
      lia.
    - assumption.
  Qed.

  (** The same without a spare edge: only a graph of one node is left out. *)
  Theorem spanning_tree_cases r T : is_graph G -> is_spanning_tree G r T ->
    (T = nil /\ nodes G = r :: nil) \/ exists R, hangs R r T.
  Proof.
    intros HG HT.
    destruct T as [|e T].
    - left.
      destruct HT as (Hr & _ & _ & Hlength & _).
      destruct (nodes G) as [|v [|]]; try easy.
      now destruct Hr as [->|[]].
    - right.
      now apply (spanning_tree_hangs e).
  Qed.

  Theorem tree_state_exists r T :
    is_graph G -> is_spanning_tree G r T -> exists s, is_tree_state G r T s.
  Proof.
    intros HG HT.
    destruct (spanning_tree_cases r T HG HT) as [[-> Hnodes]|(R & HR)].
    - exists (fun _ => nil).
      intros v.
      rewrite Hnodes.
      intros [<-|[]].
      split; [apply path_nil | easy].
    - eauto using hangs_tree_state.
  Qed.

  Lemma tree_states_agree r T s s' v :
    is_graph G -> is_spanning_tree G r T -> is_tree_state G r T s -> is_tree_state G r T s' ->
    In v (nodes G) -> s v = s' v.
  Proof.
    intros HG HT Hs Hs' Hv.
    destruct (spanning_tree_cases r T HG HT) as [[-> _]|(R & HR)].
    - now rewrite (incl_l_nil (proj2 (Hs v Hv))), (incl_l_nil (proj2 (Hs' v Hv))).
    - now rewrite (tree_state_unique R r T s), (tree_state_unique R r T s').
  Qed.
End SpanningTrees.
