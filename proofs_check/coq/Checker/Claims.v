(** The rules for each kind of claim, given a view of the state. *)
From Coq Require Import List ZArith QArith Lqa Bool.
From ExactGame Require Import Definitions Library.Sums Library.Walks.
From ExactGame.Checker Require Import Meaning Tests Verdicts Graph View Fast.Totals.
From ExactGame.Checker Require Import DualBound Derivation IntegerBound.

(** The key [proof]. That of [check] is empty: no multipliers. *)
Inductive bound_proof :=
| Multipliers (moves : list (move * Q))
| CuttingPlanes (steps : list step) (used : lines) (unit : Q).

Fixpoint same_list (l m : list Z) : bool :=
  match l, m with
  | nil, nil => true
  | u :: l, v :: m => (u =? v)%Z && same_list l m
  | _, _ => false
  end.

Lemma same_list_sound l : forall m, same_list l m = true -> l = m.
Proof.
  induction l as [|u l IH]; intros [|v m] H; try easy.
  cbn [same_list] in H.
  read_tests.
  f_equal; auto.
Qed.

Definition budget_ok (c : enforcement_claim) : bool :=
  match claimed_budget c with
  | None => true
  | Some (budget, Enough) => Qle_bool (claimed_total c) budget
  | Some (budget, NotEnough) => negb (Qle_bool (claimed_bound c) budget)
  | Some (budget, Undecided) =>
      Qle_bool (claimed_bound c) budget && negb (Qle_bool (claimed_total c) budget)
  end.

Section Claims.
  Context {G : graph Z Z} (N : game G Z) (is_edge : Z -> bool) (V : view).

  Definition check_deviation (b : Z -> Q) (d : deviation_claim) : verdict :=
    let i := deviator d in
    let price_of p := evaluate (shares V i p) (net G b) in
    require may_take N is_edge V i (better_path d) else NotHerPath;
    require (source N i =? claimed_source d)%Z && (target N i =? claimed_target d)%Z &&
      same_list (visited G (source N i) (better_path d)) (claimed_nodes d) else WrongNodes;
    require Qeq_bool (price_of (route V i)) (claimed_cost d) &&
      Qeq_bool (price_of (better_path d)) (better_cost d) &&
      Qeq_bool (claimed_gain d) (claimed_cost d - better_cost d) else WrongCosts;
    require negb (Qle_bool (claimed_gain d) 0) else NoGain;
    Accepted.

  Definition all_whole (b : Z -> Q) : bool :=
    forallb (fun e => Qeq_bool (b e) 0 || Qeq_bool (b e) (weight G e)) (edges G).

  (** Subsidies are not negative, so multipliers never prove less than 0. *)
  Definition proved_bound (whole : bool) (proof : bound_proof) : option Q :=
    match proof with
    | Multipliers moves =>
        option_map (fun q => if Qle_bool 0 q then q else 0) (dual_bound N is_edge V moves)
    | CuttingPlanes steps used unit =>
        if whole then integer_bound N is_edge V steps used unit else None
    end.

  Definition check_enforcement (c : enforcement_claim) (proof : bound_proof) : verdict :=
    let b := claimed_subsidies c in
    require subsidies_ok G b else BadSubsidies;
    require negb (whole_edges c) || all_whole b else PartlyPaid;
    require Qeq_bool (total (edges G) b) (claimed_total c) else WrongTotal;
    require eqb (claimed_optimal c) (Qeq_bool (claimed_bound c) (claimed_total c)) else WrongStatus;
    require budget_ok c else WrongBudget;
    require stable_under V b else NotEquilibrium;
    match proved_bound (whole_edges c) proof with
    | Some bound => require Qle_bool (claimed_bound c) bound else WeakProof; Accepted
    | None => Rejected BadProof
    end.

  Definition check_claim (given : Z -> Q) (c : certified_claim) (proof : bound_proof) : verdict :=
    require Qeq_bool (weight_of_state (G := G) V) (claimed_weight c) else WrongWeight;
    match claimed_finding c with
    | Stable => require stable_under V given else NotEquilibrium; Accepted
    | Unstable d => check_deviation given d
    | Enforced e => check_enforcement e proof
    end.

  Context {s : Z -> list Z} (HV : describes N is_edge V s).

  Lemma check_deviation_sound b d : check_deviation b d = Accepted -> deviation_is_true N s b d.
  Proof.
    intros [Hpath [Hnodes [Hcosts [Hgain _]%required]%required]%required]%required.
    apply (may_take_sound N is_edge V HV) in Hpath as [Hi Hpath].
    unfold deviation_is_true.
    rewrite <- (value_own_shares N is_edge V HV) by exact Hi.
    rewrite <- (value_shares N is_edge V HV) by eauto using path_edges.
    rewrite <- !evaluate_correct.
    read_tests.
    auto 10 using same_list_sound.
  Qed.

  Lemma deviation_refutes b d : deviation_is_true N s b d -> ~ is_equilibrium N b s.
  Proof.
    intros (Hi & _ & _ & Hpath & _ & Hcost & Hbetter & Hgain & Hpays) [_ Hstays].
    specialize (Hstays _ _ Hi Hpath).
    lra.
  Qed.

  Lemma all_whole_sound b : all_whole b = true -> all_or_nothing G b.
  Proof. intros H e [He|He]%(every H)%orb_prop; read_tests; auto. Qed.

  Lemma proved_bound_sound whole proof bound b :
    proved_bound whole proof = Some bound -> admissible N s whole b -> bound <= subsidy_cost G b.
  Proof.
    intros H [Hb Hwhole].
    destruct proof as [moves|steps used unit]; cbn [proved_bound] in H.
    - destruct dual_bound as [q|] eqn:Hq; [|discriminate].
      injection H as <-.
      destruct Qle_bool.
      + now apply (dual_bound_sound N is_edge V HV b Hb moves).
      + apply sum_nonneg.
        intros e He.
        now apply Hb.
    - destruct whole; [|discriminate].
      now apply (integer_bound_sound N is_edge V HV b Hb (Hwhole eq_refl) steps used unit).
  Qed.

  Lemma check_enforcement_sound c proof :
    check_enforcement c proof = Accepted -> enforcement_is_true N s c.
  Proof.
    intros [Hrange%subsidies_ok_sound [Hwhole [Htotal H]%required]%required]%required.
    apply required in H as [Hstatus%eqb_prop [Hbudget [Hstable H]%required]%required].
    destruct proved_bound as [bound|] eqn:Hbound; [|discriminate].
    apply required in H as [Hreached%Qle_bool_iff _].
    assert (Hlower : forall b, admissible N s (whole_edges c) b ->
      claimed_bound c <= subsidy_cost G b).
    { intros b Hb.
      rewrite Hreached.
      eapply proved_bound_sound; eassumption. }
    split; [split|split; [|split; [exact Hlower|split]]].
    - split; [exact Hrange|now apply HV].
    - intros Htrue.
      rewrite Htrue in Hwhole.
      now apply all_whole_sound.
    - read_tests.
      now rewrite total_correct in Htotal.
    - rewrite Hstatus.
      apply Qeq_bool_iff.
    - unfold budget_ok in Hbudget.
      destruct (claimed_budget c) as [[budget []]|]; read_tests; auto.
      intros b Hb%Hlower.
      lra.
  Qed.

  Theorem check_claim_sound given c proof :
    are_subsidies G given -> check_claim given c proof = Accepted ->
    is_state N s /\ state_weight N s == claimed_weight c /\
    finding_is_true N s given (claimed_finding c).
  Proof.
    intros Hgiven [Hweight%Qeq_bool_iff H]%required.
    split; [apply HV|split].
    - now rewrite <- (weight_of_state_correct N is_edge V HV).
    - destruct (claimed_finding c) as [|d|e]; cbn [finding_is_true].
      + apply required in H as [H _].
        now apply HV.
      + apply check_deviation_sound in H.
        eauto using deviation_refutes.
      + now apply check_enforcement_sound with proof.
  Qed.
End Claims.
