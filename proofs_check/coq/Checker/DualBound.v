(** The lower bound that multipliers on moves give, by linear programming duality.

    With x the net weights, no move gains, so nor does their weighted sum p.x. The subsidies add up
    to w.1 - 1.x, which is at least w.1 + (p - 1).x, and each x lies between 0 and its weight. *)
From Coq Require Import List ZArith QArith Lqa.
From ExactGame Require Import Definitions Library.Sums.
From ExactGame.Checker Require Import Tests View Fast.Totals Fast.Forms.

Definition negative_part (c : Q) : Q := if Qle_bool 0 c then 0 else c.

Lemma negative_part_le c x w : 0 <= x <= w -> negative_part c * w <= c * x.
Proof.
  unfold negative_part.
  destruct (Qle_bool 0 c) eqn:H; read_tests; nra.
Qed.

Section DualBound.
  Context {G : graph Z Z} (N : game G Z) (is_edge : Z -> bool) (V : view).

  Definition weighted_gain (entry : move * Q) : option form :=
    if Qle_bool 0 (snd entry)
    then option_map (map_form (fun _ c => snd entry * c)) (gain N is_edge V (fst entry))
    else None.

  Definition dual_bound (moves : list (move * Q)) : option Q :=
    match map_all weighted_gain moves with
    | None => None
    | Some gains =>
        let l := merge add (merge_all add (fun g => g) gains) (form_on (edges G) (fun _ => -1)) in
        if on_edges is_edge l
        then Some (total (edges G) (weight G) +
          total l (fun t => negative_part (snd t) * weight G (fst t)))
        else None
    end.

  Context {s : Z -> list Z} (HV : describes N is_edge V s) (b : Z -> Q) (Hb : enforces N b s).

  Lemma weighted_gain_sound entry l : weighted_gain entry = Some l -> value l (net G b) <= 0.
  Proof.
    unfold weighted_gain.
    destruct (Qle_bool _ _) eqn:Hsign; [|discriminate].
    destruct gain as [g|] eqn:Hg; [|discriminate].
    intros [= <-].
    apply (gain_sound N is_edge V HV _ _ b) in Hg; [|exact Hb].
    rewrite value_scale.
    read_tests.
    nra.
  Qed.

  Lemma least_value l : on_edges is_edge l = true ->
    sum l (fun t => negative_part (snd t) * weight G (fst t)) <= value l (net G b).
  Proof.
    intros Hl.
    apply sum_le.
    intros t Ht%(every Hl).
    apply negative_part_le.
    apply HV, Hb in Ht.
    unfold net.
    lra.
  Qed.

  Theorem dual_bound_sound moves bound : dual_bound moves = Some bound -> bound <= subsidy_cost G b.
  Proof.
    unfold dual_bound.
    destruct map_all as [gains|] eqn:Hgains; [|discriminate].
    destruct on_edges eqn:Hl; [|discriminate].
    intros [= <-].
    apply least_value in Hl.
    rewrite value_merge, value_merge_all, value_form_on, sum_scale in Hl.
    assert (Hlose : sum gains (fun g => value g (net G b)) <= 0).
    { rewrite <- (sum_zero gains (fun _ => 0)) by reflexivity.
      apply sum_le.
      intros g Hg.
      destruct (in_map_all _ _ _ _ Hgains Hg) as [entry Hentry].
      now apply weighted_gain_sound with entry. }
    assert (Hnet : sum (edges G) (net G b) == sum (edges G) (weight G) - subsidy_cost G b)
      by apply sum_minus.
    rewrite !total_correct.
    lra.
  Qed.
End DualBound.
