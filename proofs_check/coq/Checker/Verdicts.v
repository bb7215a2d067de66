(** The checker's answer: accepted, or the first rule that failed. *)

Inductive rule :=
| BadGraph | BadSubsidies | BadTree | BadPaths | WrongWeight | NotEquilibrium
| NotHerPath | WrongNodes | WrongCosts | NoGain
| WrongTotal | PartlyPaid | WrongStatus | WrongBudget | BadProof | WeakProof.
Inductive verdict := Accepted | Rejected (failed : rule).

(** A notation, so that the extracted program runs [rest] only after the test has passed. *)
Notation "'require' test 'else' failed ; rest" := (if test then rest else Rejected failed)
  (at level 200, test at level 200, failed at level 0, right associativity, only parsing).

Lemma required (test : bool) failed rest :
  (require test else failed; rest) = Accepted -> test = true /\ rest = Accepted.
Proof. now destruct test. Qed.
