(** Nine labels suffice, and the paper's numbers n_j grow fast enough. *)
From Coq Require Import List ZArith Lia.
From ExactGame Require Import Library.Lists Library.Sums Constructions.Sat.

Lemma free_label (taken : list nat) : length taken <= 8 -> exists j, 1 <= j <= 9 /\ ~ In j taken.
Proof.
  intros Hfew.
  destruct (Forall_Exists_dec _ (fun j => in_dec Nat.eq_dec j taken) (seq 1 9)) as [Hall|Hsome].
  - rewrite Forall_forall in Hall.
    apply (NoDup_incl_length (seq_NoDup 9 1)) in Hall.
    simpl in Hall.
    lia.
  - apply Exists_exists in Hsome as (j & Hj%in_seq & Hfree).
    exists j.
    split; [lia | assumption].
Qed.

Lemma mentions_in x clause : mentions x clause = true <-> In x (map variable clause).
Proof.
  unfold mentions.
  rewrite existsb_exists, in_map_iff.
  setoid_rewrite Pos.eqb_eq.
  firstorder.
Qed.

Section Labelling.
  Variable phi : formula.
  Hypothesis Hphi : is_3sat4 phi.

  Definition neighbours (x : positive) : list positive :=
    flat_map (fun clause => remove Pos.eq_dec x (map variable clause)) (filter (mentions x) phi).

  Lemma few_neighbours x : length (neighbours x) <= 8.
  Proof.
    destruct Hphi as [Hthree Hfour].
    specialize (Hfour x).
    enough (length (neighbours x) <= 2 * length (filter (mentions x) phi)) by lia.
    clear Hphi Hfour.
    unfold neighbours.
    induction phi as [|clause rest IH]; simpl; [lia|].
    specialize (IH (fun c H => Hthree c (or_intror H))).
    destruct (mentions x clause) eqn:Hx; [|assumption].
    apply mentions_in, (remove_length_lt Pos.eq_dec) in Hx.
    rewrite map_length in Hx.
    destruct (Hthree clause) as [Hlength _]; [now left|].
    simpl.
    rewrite app_length.
    lia.
  Qed.

  Lemma in_neighbours clause x y : In clause phi ->
    In x (map variable clause) -> In y (map variable clause) -> y <> x -> In y (neighbours x).
  Proof.
    intros Hclause Hx%mentions_in Hy Hxy.
    apply in_flat_map.
    exists clause.
    split; [now apply filter_In | now apply in_in_remove].
  Qed.

  (** Each variable in turn takes a label that none of its neighbours has. *)
  Lemma greedy_labels (done : list positive) : exists label : positive -> nat,
    (forall x, 1 <= label x <= 9) /\
    forall clause x y, In clause phi -> In x (map variable clause) -> In y (map variable clause) ->
      In x done -> In y done -> label x = label y -> x = y.
  Proof.
    induction done as [|z done (label & Hrange & Hproper)].
    - exists (fun _ => 1).
      split; [lia | easy].
    - destruct (free_label (map label (neighbours z))) as (j & Hj & Hfree).
      { rewrite map_length.
        apply few_neighbours. }
      exists (fun x => if Pos.eq_dec z x then j else label x).
      split.
      + intros x.
        now destruct (Pos.eq_dec z x).
      + intros clause x y Hclause Hx Hy Hxdone Hydone.
        destruct (Pos.eq_dec z x) as [Ex|Ex], (Pos.eq_dec z y) as [Ey|Ey].
        * congruence.
        * intros ->.
          destruct Hfree.
          apply in_map, (in_neighbours clause); congruence.
        * intros <-.
          destruct Hfree.
          apply in_map, (in_neighbours clause); congruence.
        * apply (Hproper clause); simpl in *; tauto.
  Qed.

  Theorem labelling_exists : exists label, is_labelling phi label.
  Proof.
    destruct (greedy_labels (flat_map (map variable) phi)) as (label & Hrange & Hproper).
    exists label.
    intros clause Hclause.
    split; [|auto].
    rewrite <- map_map.
    apply NoDup_map_on; [|now apply Hphi].
    intros x y Hx Hy.
    apply (Hproper clause); try apply in_flat_map; eauto.
  Qed.
End Labelling.

Local Open Scope Z_scope.

Lemma quarter_of_square m : 0 < m -> 28 ^ (2 * m) / 4 = 4 * (28 ^ m / 4) * (28 ^ m / 4).
Proof.
  intros Hm.
  rewrite Z.pow_twice_r.
  replace m with (Z.succ (m - 1)) by lia.
  rewrite Z.pow_succ_r by lia.
  generalize (28 ^ (m - 1)).
  intros x.
  replace (28 * x * (28 * x)) with (196 * x * x * 4) by ring.
  replace (28 * x) with (7 * x * 4) by ring.
  rewrite !Z.div_mul by easy.
  ring.
Qed.

Theorem paper_n_grows_fast : grows_fast paper_n.
Proof.
  split; [easy|].
  intros j Hj.
  unfold paper_n.
  replace (9 - Z.of_nat j) with (Z.succ (9 - Z.of_nat (S j))) by lia.
  rewrite Z.pow_succ_r, quarter_of_square; try apply Z.pow_pos_nonneg; lia.
Qed.

Lemma grows_fast_floor n j : grows_fast n -> (1 <= j <= 9)%nat -> 7 <= n j.
Proof.
  intros [Hlast Hstep] Hj.
  remember (9 - j)%nat as steps eqn:E.
  revert j Hj E.
  induction steps as [|steps IH]; intros j Hj E.
  - now replace j with 9%nat by lia.
  - assert (7 <= n (S j)) by (apply IH; lia).
    assert (4 * n (S j) * n (S j) <= n j) by (apply Hstep; lia).
    nia.
Qed.

Lemma grows_fast_gap n i j : grows_fast n -> (1 <= i < j)%nat -> (j <= 9)%nat ->
  4 * n j * n j <= n i.
Proof.
  intros Hn [Hi Hij].
  induction Hij as [|j Hij IH]; intros Hj.
  - apply Hn.
    lia.
  - assert (4 * n (S j) * n (S j) <= n j) by (apply Hn; lia).
    assert (7 <= n j) by (apply grows_fast_floor; [assumption | lia]).
    assert (4 * n j * n j <= n i) by (apply IH; lia).
    assert (n j <= 4 * n j * n j) by nia.
    lia.
Qed.
