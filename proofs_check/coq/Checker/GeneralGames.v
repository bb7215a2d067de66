(** The view of a game whose players are listed with their paths.

    A player stays if some potential, which a hint gives, is undercut by no edge at her prices. *)
From Coq Require Import List ZArith QArith Lqa Bool.
From ExactGame Require Import Definitions Library.Sums Library.Walks Library.Games.
From ExactGame.Checker Require Import Tests Graph View Fast.Tables Fast.Totals.

Section GeneralGames.
  Context {G : graph Z Z} (N : game G Z) (is_node is_edge listed : Z -> bool).
  Variables (s : Z -> list Z) (potentials : Z -> Z -> Q).

  Definition paths_ok : bool :=
    forallb (fun i => is_node (source N i) && is_node (target N i) &&
      path_ok G is_edge (source N i) (s i) (target N i)) (players N).

  Definition load_table (l : list Z) : table Z :=
    fold_right (fun i => tally (fun e => e) (fun _ => Zpos (count N i)) (s i)) empty_table l.

  (** Prices are not negative, so only an edge along which the potential falls needs one. *)
  Definition stays (n : Z -> Z) (b : Z -> Q) (i : Z) (potential : Z -> Q) : bool :=
    let own := set_of (s i) in
    let price e := net G b e / sharers n own e in
    let feasible e u v :=
      Qle_bool (potential u) (potential v) || Qle_bool (potential u) (price e + potential v) in
    forallb (both_ways G feasible) (edges G) &&
    Qle_bool (total (s i) price) (potential (source N i) - potential (target N i)).

  Definition general_view : view :=
    let n := amount (load_table (players N)) in
    {| is_player := listed; route := s; loads := n; shortcut_gain := fun _ _ => None;
       stable_under := fun b => forallb (fun i => stays n b i (potentials i)) (players N) |}.

  Lemma load_table_correct l e : (forall i, In i l -> NoDup (s i)) ->
    inject_Z (amount (load_table l) e) ==
    sum l (fun i => inject_Z (Zpos (count N i)) * uses G (s i) e).
  Proof.
    unfold load_table.
    induction l as [|i l IH]; intros Hl; cbn [fold_right sum].
    - now rewrite amount_empty.
    - rewrite amount_tally, IH by auto using in_cons.
      unfold uses at 2.
      destruct in_dec as [Hin|Hout].
      + rewrite (sum_delta Z.eq_dec (s i)) by auto using in_eq.
        ring.
      + rewrite (sum_zero (s i)); [ring|].
        intros f Hf.
        destruct Z.eq_dec; [congruence|reflexivity].
  Qed.

  Lemma stays_sound n b i potential p :
    (forall e, load N s e == inject_Z (n e)) -> are_subsidies G b ->
    stays n b i potential = true -> is_path G (source N i) p (target N i) ->
    cost N b s i <= deviation_cost N b s i p.
  Proof.
    intros Hn Hb [Hedges Hcost]%andb_prop.
    assert (Hprice : forall e, net G b e / sharers n (set_of (s i)) e == price N b s i e).
    { intros e.
      now rewrite (sharers_correct N s). }
    apply stays_by_potential with potential.
    - intros e u v He.
      pose proof (leads_edge _ _ _ _ He) as Hin.
      pose proof (price_nonneg N b s i e Hb Hin) as Hnonneg.
      apply (both_ways_sound _ _ _ _ _ (every Hedges Hin)), orb_prop in He as [H|H]; read_tests.
      + lra.
      + now rewrite <- Hprice.
    - read_tests.
      rewrite total_correct in Hcost.
      setoid_rewrite Hprice in Hcost.
      now rewrite cost_price.
  Qed.

  Hypothesis Hpaths : paths_ok = true.

  Lemma general_is_game : (forall v, is_node v = true -> In v (nodes G)) ->
    is_graph G -> NoDup (players N) -> is_game N.
  Proof.
    intros Hnode HG Hplayers.
    do 2 (split; [assumption|]).
    intros i Hi%(every Hpaths).
    read_tests.
    auto.
  Qed.

  Theorem general_view_describes : (forall e, is_edge e = true -> In e (edges G)) ->
    (forall i, listed i = true -> In i (players N)) -> describes N is_edge general_view s.
  Proof.
    intros Hedge Hlisted.
    assert (Hs : is_state N s).
    { intros i Hi%(every Hpaths).
      read_tests.
      now apply (path_ok_sound G is_edge). }
    assert (Hn : forall e, load N s e == inject_Z (loads general_view e)).
    { intros e.
      symmetry.
      apply load_table_correct.
      intros i Hi.
      eapply path_NoDup, Hs, Hi. }
    split; try easy.
    intros b Hb H.
    split; [exact Hs|].
    intros i p Hi%(every H).
    eapply stays_sound; eassumption.
  Qed.
End GeneralGames.
