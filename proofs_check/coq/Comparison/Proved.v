(** Each test implies the hypothesis that it is named after. *)
From Coq Require Import Bool List QArith Lia.
From ExactGame Require Import Comparison.Tests Comparison.Statement.
From ExactGame.Constructions Require Import BinPacking IndependentSet Sat.

Lemma not_member {A} same (x : A) l : negb (member same x l) = true -> ~ In x l.
Proof.
  unfold member.
  now destruct (in_dec same x l).
Qed.

Lemma distinct_sound {A} same (l : list A) : distinct same l = true -> NoDup l.
Proof.
  induction l as [|x rest IH]; cbn [distinct].
  - constructor.
  - intros [fresh%not_member others]%andb_true_iff.
    constructor; auto.
Qed.

Lemma strict_test_sound P : strict_test P = true -> is_strict P.
Proof.
  unfold strict_test, is_strict.
  rewrite !andb_true_iff, forallb_forall, Nat.even_spec, Nat.eqb_eq.
  intros [[even sizes] total].
  split; [exact even | split; [|exact total]].
  intros size fits%sizes.
  rewrite !andb_true_iff, Nat.even_spec, Nat.ltb_lt, Nat.leb_le in fits.
  tauto.
Qed.

Lemma cubic_test_sound H : cubic_test H = true -> is_cubic H.
Proof.
  unfold cubic_test.
  rewrite !andb_true_iff, !forallb_forall.
  intros [[once%distinct_sound one_way] degrees].
  repeat split.
  - exact once.
  - intros a b absent%one_way%not_member.
    exact absent.
  - intros a degree%degrees.
    now apply Nat.eqb_eq.
Qed.

Lemma delta_test_sound delta : delta_test delta = true -> 0 < delta <= 1 # 4.
Proof.
  unfold delta_test.
  rewrite andb_true_iff, negb_true_iff, <- not_true_iff_false, !Qle_bool_iff.
  intros [above%Qnot_le_lt below].
  now split.
Qed.

(** Only the variables that appear are tested; the others are in no clause. *)
Lemma formula_test_sound phi : formula_test phi = true -> is_3sat4 phi.
Proof.
  unfold formula_test.
  rewrite forallb_forall.
  intros passed.
  split.
  - intros clause tested%passed.
    rewrite !andb_true_iff, Nat.eqb_eq in tested.
    destruct tested as [[three different%distinct_sound] _].
    now split.
  - intros x.
    destruct (filter (mentions x) phi) as [|clause rest] eqn:found; [cbn; lia|].
    assert (listed : In clause (filter (mentions x) phi)) by (rewrite found; now left).
    apply filter_In in listed as [[_ rare]%passed%andb_true_iff mentioned].
    apply existsb_exists in mentioned as (l & inside & <-%Pos.eqb_eq).
    rewrite forallb_forall in rare.
    rewrite <- found.
    now apply Nat.leb_le, rare.
Qed.

Lemma labelling_test_sound phi label : labelling_test phi label = true -> is_labelling phi label.
Proof.
  unfold labelling_test.
  rewrite forallb_forall.
  intros passed clause [different%distinct_sound range]%passed%andb_true_iff.
  split; [exact different|].
  rewrite forallb_forall in range.
  intros l [low%Nat.leb_le high%Nat.leb_le]%range%andb_true_iff.
  now split.
Qed.

Lemma growth_test_sound n : growth_test n = true -> grows_fast n.
Proof.
  unfold growth_test.
  rewrite andb_true_iff, forallb_forall, Z.leb_le.
  intros [last steps].
  split; [exact last|].
  intros j range.
  apply Z.leb_le, steps, in_seq.
  lia.
Qed.

Lemma instance_test_sound I : instance_test I = true -> is_instance I.
Proof.
  unfold instance_test, is_instance.
  rewrite !andb_true_iff, Qle_bool_iff.
  intros [[[shape%formula_test_sound labels%labelling_test_sound] growth%growth_test_sound] K].
  tauto.
Qed.

Theorem hypothesis_tests_sound_holds : hypothesis_tests_sound.
Proof.
  split; [exact strict_test_sound|].
  split; [exact cubic_test_sound|].
  split; [exact delta_test_sound | exact instance_test_sound].
Qed.
