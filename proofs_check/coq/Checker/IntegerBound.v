(** The lower bound that a cutting-plane proof gives on all-or-nothing subsidies.

    Such subsidies are a 0/1 vector that says which edges are paid for. Each move gives a row. *)
From Coq Require Import List ZArith QArith Lia Lqa Bool.
From ExactGame Require Import Definitions Library.Sums.
From ExactGame.Checker Require Import Tests View DualBound Rows Derivation.
From ExactGame.Checker.Fast Require Import Tables Totals Forms.

Definition ceiling (q : Q) : Z := divide_up (Qnum q) (QDen q).

Lemma ceiling_above q : q <= inject_Z (ceiling q).
Proof.
  pose proof (divide_up_range (Qnum q) (QDen q) eq_refl).
  unfold Qle, ceiling.
  cbn [inject_Z Qnum Qden].
  lia.
Qed.

Lemma ceiling_least q n : q <= inject_Z n -> (ceiling q <= n)%Z.
Proof.
  pose proof (divide_up_range (Qnum q) (QDen q) eq_refl).
  unfold Qle, ceiling.
  cbn [inject_Z Qnum Qden].
  nia.
Qed.

Definition paid_edges (b : Z -> Q) (e : Z) : Z := if Qeq_bool (b e) 0 then 0 else 1.

Lemma paid_edges_binary b : binary (paid_edges b).
Proof.
  intros e.
  unfold paid_edges.
  destruct Qeq_bool; auto.
Qed.

Section IntegerBound.
  Context {G : graph Z Z} (N : game G Z) (is_edge : Z -> bool) (V : view).

  (** Rounded up. An edge outside the state is dropped, as its coefficient is not positive. *)
  Definition raised (e : Z) (a : Q) : Z :=
    if (loads V e =? 0)%Z then Z.max 0 (ceiling a) else ceiling a.

  Definition move_row (m : move) (scale : Q) : option row :=
    match gain N is_edge V m with
    | Some l =>
        if Qle_bool 0 scale && on_edges is_edge l
        then Some {| terms := map_form (fun e c => raised e (scale * (c * weight G e))) l;
                     least := ceiling (scale * evaluate l (weight G)) |}
        else None
    | None => None
    end.

  (** The least that a term can be, given the fixed values. *)
  Definition least_term (values : table Z) (t : Z * Q) : Q :=
    match lookup values (fst t) with
    | Some n => snd t * inject_Z n
    | None => negative_part (snd t)
    end.

  (** From a.x >= least follows w.x >= unit * least + (w - unit * a).x. *)
  Definition bound_from (values : table Z) (r : row) (unit : Q) : Q :=
    let l := merge add (form_on (edges G) (weight G))
      (map_form (fun _ a => - unit * inject_Z a) (terms r)) in
    unit * inject_Z (least r) + total l (least_term values).

  Definition integer_bound (steps : list step) (used : lines) (unit : Q) : option Q :=
    match replay move_row nil nothing_known steps with
    | Some K =>
        if Qle_bool 0 unit
        then option_map (fun r => bound_from (fixed K) r unit) (combination K used)
        else None
    | None => None
    end.

  Context {s : Z -> list Z} (HV : describes N is_edge V s) (b : Z -> Q).
  Hypotheses (Hb : enforces N b s) (Hwhole : all_or_nothing G b).
  Local Notation x e := (inject_Z (paid_edges b e)).

  Lemma subsidy_is_paid e : In e (edges G) -> b e == weight G e * x e.
  Proof.
    intros He%Hwhole.
    unfold paid_edges.
    destruct (Qeq_bool (b e) 0) eqn:H.
    - read_tests.
      rewrite H.
      ring.
    - apply Qeq_bool_neq in H.
      destruct He as [| ->]; [contradiction|ring].
  Qed.

  Lemma paid_range e : 0 <= x e <= 1.
  Proof. now destruct (paid_edges_binary b e) as [-> | ->]. Qed.

  Lemma raised_above e a : a <= inject_Z (raised e a).
  Proof.
    rewrite (ceiling_above a) at 1.
    rewrite <- Zle_Qle.
    unfold raised.
    destruct (_ =? _)%Z; lia.
  Qed.

  Lemma move_row_sound m scale r : move_row m scale = Some r -> holds (paid_edges b) r.
  Proof.
    unfold move_row.
    destruct gain as [l|] eqn:Hl; [|discriminate].
    destruct (_ && _) eqn:Htests; [|discriminate].
    intros [= <-].
    apply andb_prop in Htests as [Hscale%Qle_bool_iff Hedges].
    apply (gain_sound N is_edge V HV _ _ b) in Hl; [|exact Hb].
    apply Zle_minus_le_0, ceiling_least.
    cbn [terms].
    transitivity (scale * (value l (weight G) - value l (net G b))).
    - rewrite evaluate_correct.
      nra.
    - unfold value, map_form.
      rewrite left_side_as_sum, sum_map, <- sum_minus, <- sum_scale.
      apply sum_le.
      intros [e c] He%(every Hedges)%HV.
      cbn [fst snd] in *.
      unfold net.
      rewrite (subsidy_is_paid e He).
      pose proof (raised_above e (scale * (c * weight G e))) as Hraised.
      apply (Qmult_le_compat_r _ _ (x e)) in Hraised; [lra|apply paid_range].
  Qed.

  Lemma least_term_sound values t :
    agrees (paid_edges b) values -> least_term values t <= snd t * x (fst t).
  Proof.
    intros Hvalues.
    unfold least_term.
    destruct lookup as [n|] eqn:Hn.
    - now rewrite (Hvalues _ _ Hn).
    - rewrite <- (negative_part_le _ _ _ (paid_range (fst t))).
      lra.
  Qed.

  Lemma bound_from_sound values r unit : agrees (paid_edges b) values -> holds (paid_edges b) r ->
    0 <= unit -> bound_from values r unit <= subsidy_cost G b.
  Proof.
    intros Hvalues Hr%Zle_0_minus_le Hunit.
    rewrite Zle_Qle in Hr.
    unfold bound_from.
    rewrite total_correct.
    set (l := merge _ _ _).
    assert (Hleast : sum l (least_term values) <= value l (fun e => x e)).
    { apply sum_le.
      intros t _.
      now apply least_term_sound. }
    unfold l at 2 in Hleast.
    rewrite value_merge, value_form_on, <- (sum_ext _ _ _ subsidy_is_paid) in Hleast.
    assert (Hrow : value (map_form (fun _ a => - unit * inject_Z a) (terms r)) (fun e => x e) ==
      - unit * inject_Z (left_side (terms r) (paid_edges b))).
    { unfold value, map_form.
      rewrite left_side_as_sum, sum_map, <- sum_scale.
      apply sum_ext.
      intros t _.
      cbn [fst snd].
      ring. }
    rewrite Hrow in Hleast.
    unfold subsidy_cost.
    nra.
  Qed.

  Theorem integer_bound_sound steps used unit bound :
    integer_bound steps used unit = Some bound -> bound <= subsidy_cost G b.
  Proof.
    unfold integer_bound.
    destruct replay as [K|] eqn:HK; [|discriminate].
    apply (replay_sound _ _ (paid_edges_binary b) move_row_sound) in HK; [|apply meets_nothing].
    destruct Qle_bool eqn:Hunit, (combination K used) as [r|] eqn:Hr; try discriminate.
    intros [= <-].
    apply bound_from_sound; [apply HK|eapply combination_sound; eassumption|now read_tests].
  Qed.
End IntegerBound.
