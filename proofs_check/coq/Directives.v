(** All the directives under which Coq becomes OCaml, for every program. Each of them is trusted. *)
From Coq Require Import ZArith.
From Coq Require Export Extraction ExtrOcamlBasic ExtrOcamlZBigInt.

(** The checker's [reduce] checks what this returns. *)
Extract Constant Z.gcd => "Big_int_Z.gcd_big_int".
