(** The hypotheses of each bound can be met. *)
From Coq Require Import List QArith Qreals Reals Lra Lia.
From ExactGame Require Import Definitions Constructions.Fan Constructions.VirtualCost.
From ExactGame Require Import Statements Library.Games Enforcement.Programs.
From ExactGame.SubsidyBounds Require Import Fans LowerBounds Fan12 VirtualCosts Proved.
Import ListNotations.
Local Open Scope Q_scope.

Definition cycle_state n := fan_state n [1%nat] (fun _ => 1).

Lemma cycle_instance : minimum_tree_instance (unit_cycle 3) 4%nat (fan_path 3) (cycle_state 3).
Proof.
  apply fan_instance, cycle_is_fan.
  lia.
Qed.

(** This tree is no equilibrium without subsidies. *)
Example theorem_6_example : minimum_tree_instance fan12 13%nat (fan_path 12) fan12_state /\
  ~ enforces (broadcast fan12 13%nat one_player_each) no_subsidies fan12_state.
Proof.
  split; [apply fan_instance, fan12_is_fan|].
  intros Henforces.
  apply (fan12_needs no_subsidies); [now left | assumption | reflexivity].
Qed.

Example lemma_7_example :
  minimum_tree_instance (unit_cycle 3) 4%nat (fan_path 3) (cycle_state 3) /\
  0 < 1 /\ forall e, weight (unit_cycle 3) e == 0 \/ weight (unit_cycle 3) e == 1.
Proof.
  split; [apply cycle_instance|].
  split; [reflexivity|].
  intros []; now right.
Qed.

Example theorem_6_sharper_example :
  minimum_tree_instance (unit_cycle 3) 4%nat (fan_path 3) (cycle_state 3) /\
  forall v, In v (nodes (unit_cycle 3)) -> (Z.of_nat (length (cycle_state 3 v)) <= 3)%Z.
Proof.
  split; [apply cycle_instance|].
  now intros v [<-|[<-|[<-|[<-|[]]]]].
Qed.

(** The lower bounds speak of something: every tree has enforcing subsidies, of both kinds. *)
Lemma tree_can_be_enforced {node edge} (G : graph node edge) r T s :
  minimum_tree_instance G r T s ->
  all_or_nothing G (weight G) /\ enforces (broadcast G r one_player_each) (weight G) s.
Proof.
  intros (HG & _ & _ & Hs).
  split; [now right|].
  eauto using full_subsidies_enforce, tree_state_is_state.
Qed.

Example theorem_11_example :
  is_tree_state (unit_cycle 3) 4%nat (fan_path 3) (cycle_state 3) /\
  enforces (broadcast (unit_cycle 3) 4%nat one_player_each) (weight (unit_cycle 3)) (cycle_state 3).
Proof. split; [apply cycle_instance | apply (tree_can_be_enforced _ _ _ _ cycle_instance)]. Qed.

Example theorem_21_example :
  let G := long_last_fan 4 4 in let s := fan_state 5 [1; 2]%nat (long_last_weight 4) in
  minimum_tree_instance G 6%nat (fan_path 5) s /\
  all_or_nothing G (weight G) /\ enforces (broadcast G 6%nat one_player_each) (weight G) s.
Proof.
  intros G s.
  assert (Hinstance : minimum_tree_instance G 6%nat (fan_path 5) s).
  { apply fan_instance, long_last_is_fan; [lia | easy]. }
  split; [assumption | now apply tree_can_be_enforced with (fan_path 5)].
Qed.

Example conjecture_all_or_nothing_example :
  minimum_tree_instance fan12 13%nat (fan_path 12) fan12_state /\
  total_weight fan12 (fan_path 12) == 183 # 10 /\
  forall b, all_or_nothing fan12 b ->
    enforces (broadcast fan12 13%nat one_player_each) b fan12_state ->
    113 # 10 <= subsidy_cost fan12 b.
Proof.
  split; [apply theorem_6_example|].
  split; [apply fan12_tree_weight | exact fan12_needs].
Qed.

Local Open Scope R_scope.

(** Both cases occur, at c = 1 and y = 0. *)
Example claim_8_example : virtual_cost 1 2 0 = Finite (ln 2) /\ virtual_cost 1 1 0 = Infinite.
Proof.
  unfold virtual_cost, scaled_log.
  cbn [INR].
  split; destruct (Req_EM_T _ _); try (easy || lra).
  rewrite Rmult_1_l.
  do 2 f_equal.
  field.
Qed.

(** Edge [a] has [a] heavy players, and edge 0 is light. The subsidies add up to 8/5. *)
Example claim_10_example :
  let q := [1; 2; 0; 3; 4; 5; 6]%nat in
  let heavy a := Nat.ltb 0 a in
  let y a := match a with 1%nat => 1 | 2%nat => 3 / 5 | _ => 0 end in
  (forall a, In a q -> 0 <= y a <= if heavy a then 1 else 0) /\
  length (filter heavy q) = 6%nat /\
  (forall j, In j (map (fun a => a) (filter heavy q)) <-> (6 - 6 < j <= 6)%nat) /\
  is_packed 1 (fun a => a) y (filter heavy q).
Proof.
  intros q heavy y.
  split; [|split; [reflexivity | split]].
  - intros [|[|[|a]]] _; cbn; lra.
  - intros j.
    cbn.
    lia.
  - intros a a' [_ Hheavy]%filter_In _ Hpart Hcrowded.
    destruct a as [|[|a]]; [easy | cbn in Hpart; lra|].
    destruct a' as [|[|[|a']]]; (reflexivity || lia).
Qed.
