(** Cuts: a walk from one side to the other crosses them, and so does a minimum spanning tree, by
    their lightest edge. *)
From Coq Require Import List QArith Lqa.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Sums Walks RootedTrees MinimumTrees.

Section Cuts.
  Context {node edge : Type} {G : graph node edge} (side : list node).

  Lemma walk_crosses p u v : is_walk G u p v -> ~ In u side -> In v side ->
    exists e x y, In e p /\ leads G e x y /\ ~ In x side /\ In y side.
  Proof.
    intros Hp Hu Hv.
    revert u Hp Hu.
    induction p as [|e p IH]; intros u.
    - now intros ->.
    - intros (x & He & Hp) Hu.
      destruct (in_dec (node_eq G) x side) as [Hx|Hx].
      + exists e, u, x.
        auto with datatypes.
      + destruct (IH x Hp Hx) as (f & y & z & ? & ?).
        exists f, y, z.
        auto with datatypes.
  Qed.

  (** Otherwise the tree's path between the ends of [f] would cross by a heavier edge. *)
  Lemma lightest_across_cut (R : rooted_tree G) f u v :
    directed G = false -> is_rooted_tree R -> cycle_condition R ->
    leads G f u v -> In u side -> ~ In v side ->
    (forall e x y, leads G e x y -> In x side -> ~ In y side -> e = f \/ weight G f < weight G e) ->
    In f (tree_edges R).
  Proof.
    intros Hundirected HR Hcycle Hf Hu Hv Hlightest.
    destruct (in_dec (edge_eq G) f (tree_edges R)) as [|Hout]; [assumption|].
    destruct (leads_nodes G _ _ _ (tree_graph R HR) Hf).
    destruct (step_between R (fun x => if in_dec (node_eq G) x side then 1 else 0) u v)
      as (a & Ha & Hbetween & Hacross); try assumption.
    { now destruct (in_dec _ u side), (in_dec _ v side). }
    assert (Hlighter : weight G (parent_edge R a) <= weight G f).
    { apply between_cases in Hbetween as [[]|[]]; eauto using leads_sym. }
    assert (Hup : leads G (parent_edge R a) a (parent R a)).
    { apply in_non_roots in Ha as [].
      now apply HR. }
    assert (parent_edge R a = f \/ weight G f < weight G (parent_edge R a)) as [<-|].
    { destruct (in_dec _ a side), (in_dec _ (parent R a) side);
        eauto using leads_sym; now destruct Hacross. }
    - now apply in_map.
    - lra.
  Qed.
End Cuts.
