(** The three constructions, and the tests of their theorems' hypotheses, as OCaml. *)
From ExactGame Require Import Directives Comparison.Tests.
From ExactGame.Constructions Require Import BinPacking IndependentSet Sat.

(** So that no program is built unless the tests' proofs compile. *)
From ExactGame Require Comparison.Proved.

Extraction "constructed.ml"
  strict_test packing_graph packing_game packing_bound
  cubic_test delta_test cubic_graph cubic_game
  instance_test paper_n sat_graph sat_game sat_tree.
