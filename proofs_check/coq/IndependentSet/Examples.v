(** The hypotheses of Theorem 5 can be met: the complete graph on four vertices. *)
From Coq Require Import List QArith Lia.
From ExactGame Require Import Definitions Constructions.IndependentSet Statements.
From ExactGame.Library Require Import RootedTrees SpanningTrees MinimumTrees.
From ExactGame.IndependentSet Require Import Graph.
Import ListNotations.

Definition complete_4 : list (nat * nat) := [(0, 1); (0, 2); (0, 3); (1, 2); (1, 3); (2, 3)]%nat.
Local Notation G := (cubic_graph complete_4 (1 # 12)).

Lemma complete_4_cubic : is_cubic complete_4.
Proof.
  split; [|split].
  - repeat constructor; simpl; intuition discriminate.
  - simpl.
    intuition congruence.
  - now intros a [<-|[<-|[<-|[<-|[]]]]].
Qed.

(** A tree of one branch: each edge hangs on its first end, and each vertex on its edge to 0. *)
Definition deep_parent (v : cubic_node) : cubic_node :=
  match v with
  | CubicRoot | OfVertex O => CubicRoot
  | OfVertex a => OfEdge (O, a)
  | OfEdge e => OfVertex (fst e)
  end.
Definition deep_tree : rooted_tree G :=
  {| root := CubicRoot;
     parent := deep_parent;
     parent_edge v := edge_between v (deep_parent v);
     depth v := match v with
                | CubicRoot => 0 | OfVertex O => 1 | OfEdge (O, _) => 2
                | OfVertex _ => 3 | OfEdge _ => 4
                end%nat |}.

Lemma deep_is_tree : is_rooted_tree deep_tree.
Proof.
  split; [now apply cubic_is_graph; [apply complete_4_cubic|] | now left | |]; intros v Hv Hr;
    repeat destruct Hv as [<-|Hv]; try easy; simpl; try lia;
    (split; [apply in_cubic_edges|]; simpl; auto 12).
Qed.

Lemma deep_is_minimum : is_minimum_spanning_tree G CubicRoot (tree_edges deep_tree).
Proof.
  apply (cycle_condition_minimum (G := G) eq_refl _ _ _ (hangs_self _ deep_is_tree)).
  intros f u v a [Hf Hends] _ Hu Hv.
  destruct f as [top|x e]; [now destruct (parent_edge _ a)|].
  destruct a as [|[|]|]; try easy; [now apply (ancestor_facts _ deep_is_tree) in Hu;
    [|destruct Hends as [[<- _]|(_ & _ & <-)]; now apply deep_is_tree] |].
  destruct Hv.
  repeat destruct Hf as [Hf|Hf]; try easy; injection Hf as <- <-;
    destruct Hends as [[_ <-]|(_ & <- & _)]; simpl; auto.
Qed.

Example theorem_5_branches_example :
  is_cubic complete_4 /\ 0 < 1 # 12 <= 1 # 4 /\
  exists T s, is_spanning_tree G CubicRoot T /\ is_tree_state G CubicRoot T s /\
    In (Direct (OfVertex 0)) T /\ branch_has_type complete_4 s (OfVertex 0) TypeE.
Proof.
  split; [apply complete_4_cubic|].
  split; [easy|].
  exists (tree_edges deep_tree), (tree_path deep_tree).
  split; [apply deep_is_minimum|].
  split; [apply (rooted_tree_state _ deep_is_tree)|].
  split; [now left | apply le_n].
Qed.

Example theorem_5_example :
  is_cubic complete_4 /\ is_independent complete_4 [2%nat] /\
  (forall J, is_independent complete_4 J -> size_of J <= size_of [2%nat]) /\
  (exists M, is_minimum_spanning_tree G CubicRoot M) /\
  independent_weight complete_4 (1 # 12) [2%nat] == 109 # 12.
Proof.
  split; [apply complete_4_cubic|].
  split; [|split; [|split; [eauto using deep_is_minimum | easy]]].
  - split; [now repeat constructor|].
    split; [intros a [<-|[]]; simpl; auto|].
    simpl.
    intuition congruence.
  - intros [|a [|b J]] (Hdistinct & Hvertices & Hapart); try easy.
    exfalso.
    apply NoDup_cons_iff in Hdistinct as [Hdiffer _].
    assert (In (a, b) complete_4 \/ In (b, a) complete_4) as [He|He].
    { destruct (Hvertices a) as [<-|[<-|[<-|[<-|[]]]]], (Hvertices b) as [<-|[<-|[<-|[<-|[]]]]];
        simpl in *; tauto. }
    all: apply (Hapart _ _ He); simpl; auto.
Qed.
