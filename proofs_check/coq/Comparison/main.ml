(* Prints the game that Constructions/ defines for the instance on standard input. Trusted.

   The instance is a JSON object on one line:
     {"theorem": 3, "sizes": [2, 2], "capacity": 2, "bins": 2}
     {"theorem": 5, "edges": [[0, 1], ...], "delta": "1/12"}
     {"theorem": 12, "clauses": [[1, 2, -3]], "labels": [[variable, label], ...], "heavy": 1000}
   The answer is null if the instance fails the test of the theorem's hypotheses. *)

module C = Constructed

let rec to_nat ?(sum = C.O) n = if n <= 0 then sum else to_nat ~sum:(C.S sum) (n - 1)
let rec to_int ?(sum = 0) = function C.O -> sum | C.S n -> to_int ~sum:(sum + 1) n

(* Reading. *)

let natural value = to_nat (Json.position "natural number" max_int value)
let list read value = Json.map read (Json.items "a list" value)

let pair first second = function
  | Json.List [ a; b ] -> (first a, second b)
  | _ -> Json.invalid "expected a pair"

let rational value : C.q =
  let q = Json.number "a weight" value in
  { qnum = q.num; qden = q.den }

let literal value : C.literal =
  let n = Json.whole_number "a literal" value in
  if Z.sign n = 0 then Json.invalid "0 is no literal";
  { variable = Z.abs n; sign = Z.sign n > 0 }

(* Writing. Distinct nodes get distinct names. *)

let number (q : C.q) = `String (Q.to_string (Q.make q.qnum q.qden))
let index n = string_of_int (to_int n)

let packing_node : C.packing_node -> string = function
  | PackingRoot -> "Root"
  | Basic (j, p) -> Printf.sprintf "Basic %s %s" (index j) (index p)
  | Centre i -> "Centre " ^ index i

let cubic_node : C.cubic_node -> string = function
  | CubicRoot -> "Root"
  | OfVertex a -> "OfVertex " ^ index a
  | OfEdge (a, b) -> Printf.sprintf "OfEdge (%s, %s)" (index a) (index b)

let appearance (c, (place : C.place)) =
  let place = match place with First -> "First" | Second -> "Second" | Third -> "Third" in
  Printf.sprintf "(%s, %s)" (index c) place

let sat_node : C.node -> string = function
  | Root -> "Root"
  | Middle a -> "Middle " ^ appearance a
  | End a -> "End " ^ appearance a
  | V1 a -> "V1 " ^ appearance a
  | V2 a -> "V2 " ^ appearance a
  | V3 a -> "V3 " ^ appearance a
  | V c -> "V " ^ index c
  | U1 (a, b) -> Printf.sprintf "U1 (%s, %s)" (appearance a) (appearance b)
  | U2 (a, b) -> Printf.sprintf "U2 (%s, %s)" (appearance a) (appearance b)

let listing name (graph : _ C.graph) (game : _ C.game) more =
  let node v = `String (name v) in
  let edge e = `List [ node (graph.tail_of e); node (graph.head_of e); number (graph.weight e) ] in
  let player i =
    `List [ node (game.source i); node (game.target i); `String (Z.to_string (game.count i)) ]
  in
  `Assoc
    ([ ("directed", `Bool graph.directed);
       ("nodes", `List (Json.map node graph.nodes));
       ("edges", `List (Json.map edge graph.edges));
       ("players", `List (Json.map player game.players)) ]
    @ more)

(* The positions in [all] of [some], which must keep their order. *)
let positions some all =
  let step (at, waiting, found) e =
    match waiting with
    | next :: rest when next = e -> (at + 1, rest, `Int at :: found)
    | _ -> (at + 1, waiting, found)
  in
  match List.fold_left step (0, some, []) all with
  | _, [], found -> `List (List.rev found)
  | _ -> failwith "the tree is not a part of the edges"

(* The three theorems. *)

let theorem_3 get =
  let p : C.bin_packing =
    { item_sizes = list natural (get "sizes");
      bin_count = natural (get "bins");
      bin_capacity = natural (get "capacity") }
  in
  if not (C.strict_test p) then `Null
  else
    listing packing_node (C.packing_graph p) (C.packing_game p)
      [ ("max_weight", number (C.packing_bound p)) ]

let theorem_5 get =
  let h = list (pair natural natural) (get "edges") and delta = rational (get "delta") in
  if not (C.cubic_test h && C.delta_test delta) then `Null
  else listing cubic_node (C.cubic_graph h delta) (C.cubic_game h delta) []

let theorem_12 get =
  let given = list (pair (Json.whole_number "a variable") natural) (get "labels") in
  let labels = Hashtbl.of_seq (List.to_seq given) in
  let i : C.instance =
    { clauses = list (list literal) (get "clauses");
      label = (fun x -> Option.value (Hashtbl.find_opt labels x) ~default:C.O);
      n_of = C.paper_n;
      heavy = rational (get "heavy") }
  in
  if not (C.instance_test i) then `Null
  else
    let graph = C.sat_graph i in
    listing sat_node graph (C.sat_game i) [ ("tree", positions (C.sat_tree i) graph.edges) ]

let () =
  let fields = Json.pairs "the instance" (Json.parse (read_line ())) in
  let get key = Json.field key fields in
  let answer =
    match Z.to_int (Json.whole_number "theorem" (get "theorem")) with
    | 3 -> theorem_3 get
    | 5 -> theorem_5 get
    | 12 -> theorem_12 get
    | n -> Json.invalid "Theorem %d is no reduction" n
  in
  print_endline (Yojson.Safe.to_string answer)
