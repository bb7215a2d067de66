(** The checker as OCaml. *)
From ExactGame Require Import Directives Checker.Check.

(** So that no program is built unless its proof compiles. *)
From ExactGame Require Checker.Proved.

Extraction "proved.ml" check.
