(** Checking a graph, its subsidies and its paths against the definitions. *)
From Coq Require Import List ZArith QArith Bool.
From ExactGame Require Import Definitions Library.Walks.
From ExactGame.Checker Require Import Meaning Tests Fast.Tables.

Section Graph.
  (** [is_node] and [is_edge] test membership without searching the graph's lists. *)
  Variables (G : graph Z Z) (is_node is_edge : Z -> bool).

  Definition edges_ok : bool :=
    forallb (fun e => is_node (tail_of G e) && is_node (head_of G e) && Qle_bool 0 (weight G e))
      (edges G).

  Definition subsidies_ok (b : Z -> Q) : bool :=
    forallb (fun e => Qle_bool 0 (b e) && Qle_bool (b e) (weight G e)) (edges G).

  Definition leaves (e u : Z) : bool :=
    is_edge e && ((tail_of G e =? u)%Z || negb (directed G) && (head_of G e =? u)%Z).

  Fixpoint walk_ok (u : Z) (p : list Z) (v : Z) : bool :=
    match p with
    | nil => (u =? v)%Z
    | e :: rest => leaves e u && walk_ok (other_end G e u) rest v
    end.

  Definition path_ok (u : Z) (p : list Z) (v : Z) : bool :=
    walk_ok u p v && distinct (visited G u p).

  (** Run a test on each way in which an edge can be crossed. *)
  Definition both_ways (test : Z -> Z -> Z -> bool) (e : Z) : bool :=
    test e (tail_of G e) (head_of G e) && (directed G || test e (head_of G e) (tail_of G e)).

  Lemma both_ways_sound test e u v : both_ways test e = true -> leads G e u v -> test e u v = true.
  Proof.
    intros [Hforward Hback]%andb_prop [_ [[<- <-]|(Hd & <- & <-)]].
    - exact Hforward.
    - now rewrite Hd in Hback.
  Qed.

  Lemma subsidies_ok_sound b : subsidies_ok b = true -> are_subsidies G b.
  Proof.
    intros H e He%(every H).
    now read_tests.
  Qed.

  Lemma edges_ok_sound : (forall v, is_node v = true -> In v (nodes G)) ->
    NoDup (nodes G) -> NoDup (edges G) -> edges_ok = true -> is_graph G.
  Proof.
    intros Hnode Hnodes Hedges H.
    do 2 (split; [assumption|]).
    intros e He%(every H).
    read_tests.
    auto.
  Qed.

  Hypothesis Hedge : forall e, is_edge e = true -> In e (edges G).

  Lemma leaves_sound e u : leaves e u = true -> leads G e u (other_end G e u).
  Proof.
    intros [He%Hedge H]%andb_prop.
    split; [exact He|].
    unfold other_end.
    destruct (node_eq G u (tail_of G e)) as [->|Hne]; [now left|].
    apply orb_prop in H as [H|H]; read_tests; [congruence|now right].
  Qed.

  Lemma walk_ok_sound p v : forall u, walk_ok u p v = true -> is_walk G u p v.
  Proof.
    induction p as [|e p IH]; cbn [walk_ok is_walk]; intros u H; read_tests.
    - assumption.
    - eauto using leaves_sound.
  Qed.

  Lemma path_ok_sound u p v : path_ok u p v = true -> is_path G u p v.
  Proof.
    intros [Hwalk%walk_ok_sound Hsimple%distinct_sound]%andb_prop.
    now split.
  Qed.
End Graph.
