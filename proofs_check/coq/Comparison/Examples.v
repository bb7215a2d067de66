(** Each test can be passed. *)
From Coq Require Import List QArith.
From ExactGame Require Import Comparison.Tests.
From ExactGame.Constructions Require Import BinPacking Sat.
Import ListNotations.

Definition one_clause : formula := [map (fun x => Build_literal x true) [1; 2; 3]%positive].

Example hypothesis_tests_sound_example :
  strict_test {| item_sizes := [2; 2; 4]%nat; bin_count := 2; bin_capacity := 4 |} = true /\
  cubic_test [(0, 1); (0, 2); (0, 3); (1, 2); (1, 3); (2, 3)]%nat = true /\
  delta_test (1 # 12) = true /\
  instance_test (Build_instance one_clause Pos.to_nat paper_n 1000) = true.
Proof. now vm_compute. Qed.
