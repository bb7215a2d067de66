(** The statement about the checker, proved. *)
From ExactGame Require Import Checker.Statement Checker.Check.

Theorem checker_sound_holds : checker_sound.
Proof. exact check_sound. Qed.
