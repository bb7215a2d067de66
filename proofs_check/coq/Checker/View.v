(** What the rules of a claim need to know of a state, whatever the kind of game.

    A player's gain from a move is linear in the net weights, so it is held as a form. *)
From Coq Require Import List ZArith QArith Lqa Bool.
From ExactGame Require Import Definitions Library.Sums Library.Walks Library.Games.
From ExactGame.Checker Require Import Tests Graph Fast.Tables Fast.Totals Fast.Forms.

Record view := {
  is_player : Z -> bool;
  route : Z -> list Z;
  loads : Z -> Z;
  shortcut_gain : Z -> Z -> option form;  (* Of a player and an edge; only trees have any. *)
  stable_under : (Z -> Q) -> bool }.

(** A move that a proof names. *)
Inductive move := ByPath (player : Z) (path : list Z) | ByShortcut (player edge : Z).

Definition net (G : graph Z Z) (b : Z -> Q) (e : Z) : Q := weight G e - b e.

(** How many would share [e] with a player whose own edges are [own], herself included. *)
Definition sharers (loads : Z -> Z) (own : table unit) (e : Z) : Q :=
  inject_Z (if member own e then loads e else loads e + 1).

Lemma sharers_correct {G : graph Z Z} (N : game G Z) s n p e : load N s e == inject_Z (n e) ->
  sharers n (set_of p) e == load N s e + 1 - uses G p e.
Proof.
  intros ->.
  unfold sharers.
  destruct (member (set_of p) e) eqn:H.
  - rewrite uses_in by now apply member_set_of.
    ring.
  - rewrite uses_out by (rewrite <- member_set_of; congruence).
    rewrite inject_Z_plus.
    ring.
Qed.

Section View.
  Context {G : graph Z Z} (N : game G Z) (is_edge : Z -> bool) (V : view).

  Definition weight_of_state : Q :=
    total (edges G) (fun e => if (loads V e =? 0)%Z then 0 else weight G e).

  (** The shares of the edges of [p] that player [i] would pay. *)
  Definition shares (i : Z) (p : list Z) : form :=
    let own := set_of (route V i) in form_on p (fun e => / sharers (loads V) own e).
  Definition evaluate (l : form) (x : Z -> Q) : Q := total l (fun t => snd t * x (fst t)).

  Definition may_take (i : Z) (p : list Z) : bool :=
    is_player V i && path_ok G is_edge (source N i) p (target N i).

  Definition gain_terms (m : move) : option form :=
    match m with
    | ByPath i p =>
        if may_take i p
        then Some (shares i (route V i) ++ map_form (fun _ c => -1 * c) (shares i p))
        else None
    | ByShortcut i e => if is_player V i then shortcut_gain V i e else None
    end.
  Definition gain (m : move) : option form := option_map (collect add) (gain_terms m).

  Definition on_edges (l : form) : bool := forallb (fun t => is_edge (fst t)) l.

  Record describes (s : Z -> list Z) : Prop := {
    view_edge : forall e, is_edge e = true -> In e (edges G);
    view_player : forall i, is_player V i = true -> In i (players N);
    view_state : is_state N s;
    view_route : forall i, In i (players N) -> route V i = s i;
    view_loads : forall e, In e (edges G) -> load N s e == inject_Z (loads V e);
    view_shortcut : forall i e l b, In i (players N) -> shortcut_gain V i e = Some l ->
      enforces N b s -> value l (net G b) <= 0;
    view_stable : forall b, are_subsidies G b -> stable_under V b = true -> is_equilibrium N b s }.

  Lemma evaluate_correct l x : evaluate l x == value l x.
  Proof. apply total_correct. Qed.

  Context {s : Z -> list Z} (HV : describes s).

  Lemma weight_of_state_correct : weight_of_state == state_weight N s.
  Proof.
    unfold weight_of_state.
    rewrite total_correct.
    apply sum_ext.
    intros e He.
    rewrite (Qeqb_comp _ _ (view_loads s HV e He) 0 0 (Qeq_refl 0)).
    now destruct (loads V e).
  Qed.

  Lemma may_take_sound i p :
    may_take i p = true -> In i (players N) /\ is_path G (source N i) p (target N i).
  Proof.
    intros [Hi Hp]%andb_prop.
    split; [now apply HV|].
    apply (path_ok_sound G is_edge); [apply HV|exact Hp].
  Qed.

  Lemma value_shares b i p : In i (players N) -> incl p (edges G) ->
    value (shares i p) (net G b) == deviation_cost N b s i p.
  Proof.
    intros Hi Hp.
    unfold shares.
    rewrite value_form_on, (view_route s HV i Hi).
    apply sum_ext.
    intros e He%Hp.
    rewrite (sharers_correct N s) by now apply HV.
    apply Qmult_comm.
  Qed.

  Lemma value_own_shares b i : In i (players N) ->
    value (shares i (route V i)) (net G b) == cost N b s i.
  Proof.
    intros Hi.
    rewrite cost_price, (view_route s HV i Hi).
    apply value_shares; [exact Hi|].
    eapply path_edges, HV, Hi.
  Qed.

  (** Under enforcing subsidies no move gains. *)
  Theorem gain_sound m l b : gain m = Some l -> enforces N b s -> value l (net G b) <= 0.
  Proof.
    unfold gain.
    destruct (gain_terms m) as [terms|] eqn:H; [|discriminate].
    intros [= <-] Hb.
    rewrite value_collect.
    destruct m as [i p|i e]; cbn [gain_terms] in H.
    - destruct (may_take i p) eqn:Hp; [|discriminate].
      apply may_take_sound in Hp as [Hi Hp].
      injection H as <-.
      assert (Hstays : cost N b s i <= deviation_cost N b s i p) by now apply Hb.
      rewrite <- value_own_shares, <- value_shares in Hstays by eauto using path_edges.
      unfold value at 1.
      rewrite sum_app.
      pose proof (value_scale (-1) (shares i p) (net G b)) as Hpaid.
      unfold value in *.
      lra.
    - destruct (is_player V i) eqn:Hi; [|discriminate].
      eapply HV; eauto using view_player.
  Qed.
End View.
