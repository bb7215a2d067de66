From ExactGame Require Checker.Meaning Checker.Verdicts Checker.Check.

(** Whatever the checker accepts is true, from whichever proof and hints. Checker/Meaning.v says
    what that means; the text of [check] need not be read. *)
Definition checker_sound : Prop :=
  forall file claim proof hints,
    Check.check file claim proof hints = Verdicts.Accepted -> Meaning.claim_is_true file claim.
