(* The words of a verdict, and the game printed back from what the checker was given. Trusted. *)
open Printf

let exact (q : Proved.q) = Q.to_string (Q.make q.qnum q.qden)

let short_integer n =
  let text = Z.to_string n in
  let length = String.length text in
  if length <= 40 then text
  else
    sprintf "%s...%s (%d digits)" (String.sub text 0 12) (String.sub text (length - 8) 8)
      (if Z.sign n < 0 then length - 1 else length)

let short (q : Proved.q) =
  if Z.equal q.qden Z.one then short_integer q.qnum
  else
    let near = Q.to_float (Q.make q.qnum q.qden) in
    let about = if classify_float near = FP_normal then sprintf " (about %g)" near else "" in
    sprintf "%s/%s%s" (short_integer q.qnum) (short_integer q.qden) about

let enforcement (c : Proved.enforcement_claim) =
  let kind = if c.whole_edges then "all-or-nothing subsidy" else "subsidy" in
  let amount =
    if c.claimed_optimal then short c.claimed_total
    else sprintf "between %s and %s" (short c.claimed_bound) (short c.claimed_total)
  in
  let budget =
    match c.claimed_budget with
    | None -> ""
    | Some (budget, Enough) -> sprintf " A budget of %s is enough." (short budget)
    | Some (budget, NotEnough) -> sprintf " A budget of %s is not enough." (short budget)
    | Some (budget, Undecided) -> sprintf " A budget of %s may or may not be enough." (short budget)
  in
  sprintf "The least %s that makes the state an equilibrium is %s.%s" kind amount budget

let notion =
  " Here the users of an edge pay equal parts, and in an equilibrium no single player gains by \
   moving."

let sentence (game : Game.t) (claim : Proved.certified_claim) =
  let if_subsidised text = if Array.exists (Q.lt Q.zero) game.subsidies then text else "" in
  let subject = sprintf "The state, of weight %s," (short claim.claimed_weight) in
  let setting = if_subsidised " under the game's subsidies" in
  let finding =
    match claim.claimed_finding with
    | Stable -> sprintf "%s is an equilibrium%s." subject setting
    | Unstable d ->
        sprintf "%s is not an equilibrium%s: a player from %s pays %s and could pay %s." subject
          setting
          (Json.quote game.names.(Z.to_int d.claimed_source))
          (short d.claimed_cost) (short d.better_cost)
    | Enforced c -> enforcement c
  in
  let ignored =
    match claim.claimed_finding with
    | Enforced _ -> if_subsidised " All this ignores the game's own subsidies."
    | Stable | Unstable _ -> ""
  in
  let finding = finding ^ notion ^ ignored in
  if game.state_given then finding
  else finding ^ " The game gives no state, so each player follows Kruskal's tree."

let reason : Proved.rule -> string = function
  | BadGraph -> "an edge has a negative weight"
  | BadSubsidies -> "a subsidy is not between 0 and its edge's weight"
  | BadTree -> "the state is no spanning tree that leads to the root"
  | BadPaths -> "a player's edges are no path from her source to her target"
  | WrongWeight -> "the state has another weight"
  | NotEquilibrium -> "not an equilibrium: a player has a cheaper path"
  | NotHerPath -> "the deviation is no path of a player"
  | WrongNodes -> "the deviation's nodes are not those of its path"
  | WrongCosts -> "the deviation has other costs, or another gain"
  | NoGain -> "the deviation gains nothing"
  | WrongTotal -> "the subsidies add up to another total"
  | PartlyPaid -> "an edge is subsidised in part"
  | WrongStatus -> "the bounds give another status"
  | WrongBudget -> "against the budget, the bounds give another answer"
  | BadProof -> "the proof of the lower bound has a faulty move or step, or an open supposition"
  | WeakProof -> "the proof does not reach the lower bound"

(* A game file with its state written out. *)
let game_file (names : string array) (file : Proved.game_file) : Yojson.Safe.t =
  let upto n = List.init (Z.to_int n) Z.of_int in
  let list f items = `List (Json.map f items) in
  let name v = names.(Z.to_int v) and position e = `Int (Z.to_int e) in
  let node v = `String (name v) and count n = `String (Z.to_string n) in
  let weight e = `String (exact (file.weights e)) in
  let edge e = `List [ node (file.tails e); node (file.heads e); weight e ] in
  let subsidy e =
    let amount = file.given_subsidies e in
    if Z.sign amount.qnum = 0 then None else Some (Z.to_string e, `String (exact amount))
  in
  let players =
    match file.who_plays with
    | Broadcast (root, multiplicity, tree) ->
        let crowded v = not (Z.equal v root || Z.equal (multiplicity v) Z.one) in
        let entry v = (name v, count (multiplicity v)) in
        [ ("root", node root);
          ("multiplicity", `Assoc (Json.map entry (List.filter crowded (upto file.node_count))));
          ("tree", list position (List.sort Z.compare tree)) ]
    | General (entries, sources, targets, counts, paths) ->
        let entry i = `List [ node (sources i); node (targets i); count (counts i) ] in
        [ ("players", list entry (upto entries));
          ("paths", list (fun i -> list position (paths i)) (upto entries)) ]
  in
  `Assoc
    ([ ("format", `String "exactgame/1"); ("directed", `Bool file.is_directed);
       ("edges", list edge (upto file.edge_count)) ]
    @ players
    @ [ ("subsidies", `Assoc (List.filter_map subsidy (upto file.edge_count))) ])
