(** All the directives under which the checker becomes OCaml. Each of them is trusted. *)
From Coq Require Import ZArith Extraction ExtrOcamlBasic ExtrOcamlZBigInt.
From ExactGame Require Import Checker.Check.

(** So that no program is built unless its proof compiles. *)
From ExactGame Require Checker.Proved.

(** [reduce] checks what this returns. *)
Extract Constant Z.gcd => "Big_int_Z.gcd_big_int".

Extraction "proved.ml" check.
