(* The claim of a certificate, as Meaning.v takes it. Trusted. *)
open Json

type problem = Check | Enforce | All_or_nothing

let problem claim =
  match field "problem" (pairs "the claim" claim) with
  | Text "check" -> Check
  | Text "enforce" -> Enforce
  | Text "enforce-all-or-nothing" -> All_or_nothing
  | Text other ->
      refuse "the Coq checker knows the claims check, enforce and enforce-all-or-nothing, not %s"
        (quote other)
  | _ -> invalid "the problem must be a string"

let rational key fields = To_coq.rational (number key (field key fields))

let deviation (game : Game.t) value : Proved.deviation_claim =
  let keys = [ "player"; "source"; "target"; "cost"; "better_cost"; "gain"; "path"; "nodes" ] in
  let fields = fields "the deviation" keys value in
  let node value = Z.of_int (Game.node game.numbers value) in
  { deviator = Z.of_int (Game.player game (field "player" fields));
    claimed_source = node (field "source" fields);
    claimed_target = node (field "target" fields);
    better_path = To_coq.integers (Game.edge_list game.ends "a path" (field "path" fields));
    claimed_nodes = map node (items "nodes" (field "nodes" fields));
    claimed_cost = rational "cost" fields;
    better_cost = rational "better_cost" fields;
    claimed_gain = rational "gain" fields }

let stability game fields : Proved.finding =
  match (flag "equilibrium" (field "equilibrium" fields), field "deviation" fields) with
  | true, Null -> Stable
  | true, _ | false, Null ->
      invalid "a deviation must be given exactly when the state is no equilibrium"
  | false, value -> Unstable (deviation game value)

let budget fields =
  if not (List.mem_assoc "budget" fields || List.mem_assoc "within_budget" fields) then None
  else
    let answer : Proved.budget_answer =
      match field "within_budget" fields with
      | Null -> Undecided
      | value -> if flag "within_budget" value then Enough else NotEnough
    in
    Some (rational "budget" fields, answer)

let enforcement (game : Game.t) whole_edges fields : Proved.finding =
  let claimed_optimal =
    match field "status" fields with
    | Text "optimal" -> true
    | Text "bounded" -> false
    | _ -> invalid "the status must be optimal or bounded"
  in
  Enforced
    { whole_edges;
      claimed_subsidies =
        To_coq.rational_table (Game.subsidies game.ends (field "subsidies" fields));
      claimed_total = rational "total" fields;
      claimed_bound = rational "lower_bound" fields;
      claimed_optimal;
      claimed_budget = budget fields }

let read game claim : Proved.certified_claim =
  let keys, finding =
    match problem claim with
    | Check -> ([ "equilibrium"; "deviation" ], stability game)
    | kind ->
        ( [ "status"; "total"; "lower_bound"; "subsidies"; "budget"; "within_budget" ],
          enforcement game (kind = All_or_nothing) )
  in
  let fields = fields "the claim" ("problem" :: "weight" :: keys) claim in
  { claimed_weight = rational "weight" fields; claimed_finding = finding fields }
