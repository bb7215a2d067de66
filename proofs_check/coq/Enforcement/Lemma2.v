(** Lemma 2 in the paper's terms: the rows of its third linear program, for any spanning tree. *)
From Coq Require Import List QArith Lqa.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Sums Walks Games RootedTrees SpanningTrees TreeLoads.
From ExactGame Require Import Enforcement.Shortcuts.

Section Lemma2.
  Context {node edge : Type} (G : graph node edge).
  Variables (r : node) (k : node -> positive) (T : list edge).
  Variables (s : node -> list edge) (b : edge -> Q).
  Local Notation N := (broadcast G r k).
  Hypotheses (HG : is_graph G) (HT : is_spanning_tree G r T) (Hs : is_tree_state G r T s)
    (Hb : are_subsidies G b).

  Lemma row_is_saving (R : rooted_tree G) e u v : hangs R r T -> leads G e u v -> u <> r ->
    cost N b s u - deviation_cost N b s u (s v) == saving R k b u v.
  Proof.
    intros HR He Hr.
    destruct (leads_nodes G _ _ _ HG He) as [Hu Hv].
    assert (Hsame : forall i, In i (players N) -> s i = tree_path R i).
    { intros i [Hi _]%broadcast_player.
      now apply (tree_state_unique R r T). }
    rewrite (cost_ext N _ _ Hsame), (deviation_cost_ext N _ _ Hsame) by now apply broadcast_player.
    unfold saving, stay_cost.
    now rewrite (tree_state_unique R r T s v), (hangs_root _ _ _ HR).
  Qed.

  (** For all subsidies, with the net weight on the edge outside the tree. *)
  Theorem lemma_2_corrected : enforces N b s <->
    forall e u v, leads G e u v -> u <> r -> ~ In e T ->
      cost N b s u <= (weight G e - b e) + deviation_cost N b s u (s v).
  Proof.
    destruct (spanning_tree_cases r T HG HT) as [[_ Hnodes]|(R & HR)].
    - assert (Halone : forall u, In u (nodes G) -> u = r) by (rewrite Hnodes; now intros u [|[]]).
      split.
      + intros _ e u v He [].
        now apply Halone, (leads_nodes G e u v).
      + intros _.
        split; [assumption|].
        split; [eauto using tree_state_is_state|].
        now intros i p [Hi%Halone Hr]%broadcast_player.
    - pose proof (equilibrium_iff_no_shortcut R k b (hangs_tree _ _ _ HR) Hb) as Hiff.
      unfold no_shortcut_pays in Hiff.
      rewrite (hangs_root _ _ _ HR) in Hiff.
      unfold enforces.
      rewrite (tree_state_equilibrium R r T k b s HR Hs), Hiff.
      split.
      + intros [_ H] e u v He Hr Hout.
        rewrite (hangs_in _ _ _ _ HR) in Hout.
        specialize (H e u v He Hr Hout).
        pose proof (row_is_saving R e u v HR He Hr).
        lra.
      + intros H.
        split; [assumption|].
        intros e u v He Hr Hout.
        rewrite <- (hangs_in _ _ _ _ HR) in Hout.
        specialize (H e u v He Hr Hout).
        pose proof (row_is_saving R e u v HR He Hr).
        lra.
  Qed.

  (** As printed, with the whole weight: this needs the subsidies to lie on the tree. *)
  Theorem lemma_2_printed : (forall e, In e (edges G) -> ~ In e T -> b e == 0) ->
    enforces N b s <->
    forall e u v, leads G e u v -> u <> r -> ~ In e T ->
      cost N b s u <= weight G e + deviation_cost N b s u (s v).
  Proof.
    intros Hzero.
    rewrite lemma_2_corrected.
    split; intros H e u v He Hr Hout; specialize (H e u v He Hr Hout);
      specialize (Hzero e (leads_edge G _ _ _ He) Hout); lra.
  Qed.
End Lemma2.
