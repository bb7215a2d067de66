(* The proof of a lower bound. Not trusted: the checker is sound for any proof. *)
open Json

let edges (game : Game.t) key fields =
  To_coq.integers (Game.edge_list game.ends key (field key fields))

let move game fields : Proved.move =
  let player = Z.of_int (Game.player game (field "player" fields)) in
  match (List.assoc_opt "edge" fields, List.mem_assoc "path" fields) with
  | None, true -> ByPath (player, edges game "path" fields)
  | Some edge, false -> ByShortcut (player, Z.of_int (Game.edge game.ends edge))
  | _ -> invalid "a move has either an edge or a path"

(* Each of [positions] with its whole number from the list under [key]. *)
let beside positions key fields =
  let numbers = map (whole_number key) (items key (field key fields)) in
  if List.compare_lengths positions numbers <> 0 then invalid "%s has the wrong length" key;
  List.rev (List.rev_map2 (fun position n -> (position, n)) positions numbers)

let lines fields =
  let row value = Z.of_int (position "row" max_int value) in
  beside (map row (items "lines" (field "lines" fields))) "times" fields

let step game value : Proved.step =
  let with_keys keys = fields "a step" ("rule" :: keys) value in
  let whole key fields = whole_number key (field key fields) in
  match field "rule" (pairs "a step" value) with
  | Text "move" ->
      let fields = with_keys [ "player"; "scale"; "edge"; "path" ] in
      Move (move game fields, Claim.rational "scale" fields)
  | Text "divide" ->
      let fields = with_keys [ "lines"; "times"; "divisor" ] in
      Divide (lines fields, whole "divisor" fields)
  | Text "round" ->
      let fields = with_keys [ "lines"; "times"; "divisor"; "flip" ] in
      Round (lines fields, whole "divisor" fields, edges game "flip" fields)
  | Text "fix" ->
      let fields = with_keys [ "lines"; "times"; "paid"; "unpaid" ] in
      Fix (lines fields, edges game "paid" fields, edges game "unpaid" fields)
  | Text "suppose" ->
      let fields = with_keys [ "edges"; "coefficients"; "least" ] in
      let edges = edges game "edges" fields in
      if List.compare_lengths (List.sort_uniq Z.compare edges) edges < 0 then
        invalid "a supposition repeats an edge";
      Suppose { terms = beside edges "coefficients" fields; least = whole "least" fields }
  | Text "refute" -> Refute (lines (with_keys [ "lines"; "times" ]))
  | Text other -> refuse "a step has the rule %s, which the Coq checker does not know" (quote other)
  | _ -> invalid "a step's rule must be a string"

let multiplier game value =
  let fields = fields "a deviation" [ "player"; "weight"; "edge"; "path" ] value in
  (move game fields, Claim.rational "weight" fields)

let read game (problem : Claim.problem) value : Proved.bound_proof =
  let with_keys keys = fields "the proof" keys value in
  let each read key fields = map (read game) (items key (field key fields)) in
  match problem with
  | Check -> ignore (with_keys []); Multipliers []
  | Enforce -> Multipliers (each multiplier "deviations" (with_keys [ "deviations" ]))
  | All_or_nothing ->
      let fields = with_keys [ "steps"; "lines"; "times"; "unit" ] in
      CuttingPlanes (each step "steps" fields, lines fields, Claim.rational "unit" fields)
