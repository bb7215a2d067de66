(** The view of a broadcast game's tree. By Lemma 2 only its shortcuts need to be tried. *)
From Coq Require Import List ZArith QArith Lqa Lia Bool.
From ExactGame Require Import Definitions.
From ExactGame.Library Require Import Sums Walks Games RootedTrees SpanningTrees TreeLoads.
From ExactGame Require Import Enforcement.Shortcuts.
From ExactGame.Checker Require Import Tests Graph View Trees Fast.Forms Fast.Estimates.

Section BroadcastGames.
  Variables (G : graph Z Z) (is_node is_edge : Z -> bool).
  Variables (r : Z) (k : Z -> positive) (T : list Z) (H : tree_hints) (E : estimate_hints).
  Local Notation R := (hung G r H).
  Local Notation load_above v := (inject_Z (hinted_load H (up_edge H v))).

  (** Climb from the deeper of [u] and [v] until they meet, adding to [l] what a player saves on
      the side of [u] and pays on the side of [v]. *)
  Fixpoint around_cycle (fuel : list Z) (u v : Z) (l : form) : option form :=
    match fuel with
    | nil => None
    | _ :: fuel =>
        if (u =? v)%Z then Some l
        else if (level H v <=? level H u)%Z then
          if (u =? r)%Z then None
          else around_cycle fuel (up H u) v ((up_edge H u, / load_above u) :: l)
        else if (v =? r)%Z then None
        else around_cycle fuel u (up H v) ((up_edge H v, - / (load_above v + 1)) :: l)
    end.
  Definition cycle_gain (e u v : Z) : option form := around_cycle (nodes G) u v ((e, -1) :: nil).

  Definition unused (e : Z) : bool := (hinted_load H e =? 0)%Z.

  Definition shortcut_loses (b : Z -> Q) (e u v : Z) : bool :=
    clearly_loses G r H E b e u v ||
    match cycle_gain e u v with Some l => Qle_bool (evaluate l (net G b)) 0 | None => false end.

  Definition broadcast_view : view :=
    {| is_player := fun v => is_node v && negb (v =? r)%Z;
       route := tree_path R;
       loads := hinted_load H;
       shortcut_gain := fun u e =>
         if leaves G is_edge e u && unused e then cycle_gain e u (other_end G e u) else None;
       stable_under := fun b =>
         estimates_ok G r H E b &&
         forallb (fun e => negb (unused e) || both_ways G (shortcut_loses b) e) (edges G) |}.

  Hypotheses (Hnode : forall v, is_node v = true -> In v (nodes G))
    (Hedge : forall e, is_edge e = true -> In e (edges G))
    (HG : is_graph G) (Hok : tree_ok G is_node is_edge r k T H = true).
  Let Hhangs := tree_ok_hangs G is_node is_edge r k T H Hnode Hedge HG Hok.
  Let HR := hangs_tree _ _ _ Hhangs.
  Let Hcounts := hinted_subtree_count G is_node is_edge r k T H Hnode Hedge HG Hok.
  Let Hloads := tree_ok_loads G is_node is_edge r k T H Hnode Hedge HG Hok.

  Lemma deeper_is_no_ancestor u v : In v (nodes G) -> u <> v -> (level H v <= level H u)%Z ->
    ~ In u (ancestors R v).
  Proof.
    intros Hv Hne Hlevel.
    destruct (Z.eq_dec v r) as [->|Hr].
    - change r with (root R) at 2.
      now rewrite ancestors_root.
    - rewrite (ancestors_step R HR v Hv Hr).
      intros [Heq|Hin]; [congruence|].
      apply (ancestor_facts R HR) in Hin as (_ & _ & Hdepth); [|now apply parent_node].
      pose proof (parent_depth R HR v Hv Hr) as Hfalls.
      cbn [hung depth parent] in *.
      lia.
  Qed.

  Lemma around_cycle_sound b result fuel : forall u v l, In u (nodes G) -> In v (nodes G) ->
    around_cycle fuel u v l = Some result ->
    exists m, meet R u v m /\
      value result (net G b) == value l (net G b) + saving_up_to R k b u v m.
  Proof.
    unfold saving_up_to.
    induction fuel as [|x fuel IH]; intros u v l Hu Hv; cbn [around_cycle]; [discriminate|].
    destruct (Z.eqb_spec u v) as [<-|Hne]; [|destruct (Z.leb_spec (level H v) (level H u))].
    - intros [= <-].
      exists u.
      split; [now apply meet_refl|ring].
    - destruct (Z.eqb_spec u r) as [|Hr]; [discriminate|].
      intros (m & Hm & Hvalue)%IH; [|now apply (parent_node R HR)|exact Hv].
      exists m.
      split; [apply meet_step; auto using deeper_is_no_ancestor|].
      rewrite Hvalue, (stay_cost_step R k b HR u Hu Hr), (Hcounts u Hu Hr).
      unfold value, net, Qdiv.
      cbn [sum fst snd hung parent parent_edge].
      ring.
    - destruct (Z.eqb_spec v r) as [|Hr]; [discriminate|].
      intros (m & Hm%meet_sym & Hvalue)%IH; [|exact Hu|now apply (parent_node R HR)].
      exists m.
      split; [apply meet_sym, meet_step; auto using deeper_is_no_ancestor with zarith|].
      rewrite Hvalue, (join_cost_step R k b HR v Hv Hr), (Hcounts v Hv Hr).
      unfold value, net, Qdiv.
      cbn [sum fst snd hung parent parent_edge].
      ring.
  Qed.

  Lemma cycle_gain_correct b e u v l : leads G e u v -> cycle_gain e u v = Some l ->
    value l (net G b) == saving R k b u v - net G b e.
  Proof.
    intros [Hu Hv]%leads_nodes Hl; [|exact HG].
    apply (around_cycle_sound b) in Hl as (m & Hm & ->); trivial.
    rewrite (saving_at_meet R k b HR u v m) by assumption.
    unfold value.
    cbn [sum fst snd].
    ring.
  Qed.

  Lemma unused_correct e : In e (edges G) -> unused e = true <-> ~ In e (tree_edges R).
  Proof.
    intros He%Hloads.
    unfold unused.
    rewrite Z.eqb_eq.
    split.
    - intros Hzero Hin%(load_on_tree R k HR).
      cbn [hung root] in Hin.
      rewrite He, Hzero in Hin.
      now apply Hin.
    - intros Hout%(load_off_tree R k HR).
      apply inject_Z_injective.
      now rewrite <- He.
  Qed.

  Lemma no_shortcut_sound b : are_subsidies G b -> stable_under broadcast_view b = true ->
    no_shortcut_pays R k b.
  Proof.
    intros Hb [Hestimates Hall]%andb_prop e u v He _ Hout.
    pose proof (leads_edge _ _ _ _ He) as Hin.
    pose proof (every Hall Hin) as Htest.
    apply unused_correct in Hout; [|exact Hin].
    cbn beta in Htest.
    rewrite Hout in Htest.
    destruct (orb_prop _ _ (both_ways_sound _ _ _ _ _ Htest He)) as [Hclear|Hexact].
    - apply leads_nodes in He as [Hu Hv]; [|exact HG].
      now apply (clearly_loses_sound G r H E b HR Hestimates k Hcounts).
    - destruct (cycle_gain e u v) as [l|] eqn:Hl; [|discriminate].
      apply Qle_bool_iff in Hexact.
      rewrite evaluate_correct, (cycle_gain_correct b e u v l He Hl) in Hexact.
      unfold net in Hexact.
      lra.
  Qed.

  Lemma shortcut_gain_sound b u e l : u <> r -> no_shortcut_pays R k b ->
    shortcut_gain broadcast_view u e = Some l -> value l (net G b) <= 0.
  Proof.
    intros Hr Hnone.
    cbn [shortcut_gain broadcast_view].
    destruct (_ && _) eqn:Htest; [|discriminate].
    apply andb_prop in Htest as [He%leaves_sound Hout]; [|exact Hedge].
    apply unused_correct in Hout; [|eapply leads_edge, He].
    intros Hl.
    rewrite (cycle_gain_correct b _ _ _ l He Hl).
    specialize (Hnone _ _ _ He Hr Hout).
    unfold net.
    lra.
  Qed.

  Theorem broadcast_view_describes s :
    is_tree_state G r T s -> describes (broadcast G r k) is_edge broadcast_view s.
  Proof.
    intros Hs.
    assert (Hroute : forall v, In v (players (broadcast G r k)) -> s v = tree_path R v).
    { intros v [Hv _]%in_remove.
      now apply (tree_state_unique R r T). }
    assert (Hlemma2 : forall b, are_subsidies G b ->
      is_equilibrium (broadcast G r k) b s <-> no_shortcut_pays R k b).
    { intros b Hb.
      rewrite (tree_state_equilibrium R r T) by assumption.
      now apply (equilibrium_iff_no_shortcut R). }
    split.
    - exact Hedge.
    - intros v Hv.
      cbn in Hv.
      read_tests.
      apply broadcast_player.
      auto.
    - now apply tree_state_is_state with T.
    - intros v Hv.
      symmetry.
      now apply Hroute.
    - intros e He.
      rewrite (load_ext _ _ _ Hroute).
      now apply Hloads.
    - intros u e l b [_ Hr]%in_remove Hl [Hb Hstable].
      apply (shortcut_gain_sound b u e); trivial.
      now apply Hlemma2.
    - intros b Hb Htest.
      now apply Hlemma2, no_shortcut_sound.
  Qed.
End BroadcastGames.
