(* The game of a certificate, with its nodes numbered in order of first appearance. Trusted. *)
open Json

type entry = { source : int; target : int; count : Z.t; path : int list }

type players =
  | Broadcast of { root : int; multiplicity : Z.t array; tree : int list }
  | General of entry array

type t = {
  names : string array;
  numbers : (string, int) Hashtbl.t;
  ends : (int * int) array;
  weights : Q.t array;
  directed : bool;
  subsidies : Q.t array;
  players : players;
  state_given : bool;
}

let name = function
  | Text text -> text
  | Integer n -> Z.to_string n
  | _ -> invalid "a node must be a string or an integer"

let node numbers value =
  try Hashtbl.find numbers (name value)
  with Not_found -> invalid "the game has no node %s" (quote (name value))

let edge ends = position "edge" (Array.length ends)
let edge_list ends what value = map (edge ends) (items what value)

let player game value =
  match game.players with
  | Broadcast _ -> node game.numbers value
  | General entries -> position "player" (Array.length entries) value

let count value =
  let n = whole_number "a count" value in
  if Z.sign n > 0 then n else invalid "a count must be positive"

(* Keys are spelt in plain digits, so that no edge has two. *)
let subsidies ends value =
  let amounts = Array.make (Array.length ends) Q.zero in
  let enter (key, amount) =
    match int_of_string_opt key with
    | Some e when string_of_int e = key ->
        amounts.(edge ends (Integer (Z.of_int e))) <- number "a subsidy" amount
    | _ -> invalid "there is no edge %s" (quote key)
  in
  List.iter enter (pairs "subsidies" value);
  amounts

let read_edges value =
  let numbers = Hashtbl.create 1024 in
  let enter value =
    let name = name value in
    if not (Hashtbl.mem numbers name) then Hashtbl.add numbers name (Hashtbl.length numbers);
    Hashtbl.find numbers name
  in
  let read = function
    | List [ u; v; weight ] ->
        let tail = enter u in
        ((tail, enter v), number "a weight" weight)
    | _ -> invalid "an edge must be [u, v, weight]"
  in
  let edges = Array.of_list (map read (items "edges" value)) in
  (numbers, Array.map fst edges, Array.map snd edges)

let read_broadcast fields numbers tree =
  if List.mem_assoc "paths" fields then invalid "paths go with players";
  let multiplicity = Array.make (Hashtbl.length numbers) Z.one in
  let enter (key, value) = multiplicity.(node numbers (Text key)) <- count value in
  List.iter enter (pairs "multiplicity" (field_or (Object []) "multiplicity" fields));
  Broadcast { root = node numbers (field "root" fields); multiplicity; tree = tree () }

let read_general fields numbers ends tree =
  let has key = List.mem_assoc key fields in
  if has "root" || has "multiplicity" then
    invalid "a game with players has no root and no multiplicity";
  let entry u v count = { source = node numbers u; target = node numbers v; count; path = [] } in
  let read = function
    | List [ u; v ] -> entry u v Z.one
    | List [ u; v; size ] -> entry u v (count size)
    | _ -> invalid "a player must be [source, target] and perhaps a count"
  in
  let entries = Array.of_list (map read (items "players" (field "players" fields))) in
  let paths =
    if has "paths" then (
      if has "tree" then invalid "a game has paths or a tree, not both";
      Array.of_list (map (edge_list ends "a path") (items "paths" (field "paths" fields))))
    else
      let edges = tree () and size = Hashtbl.length numbers in
      let forest = Forest.hang size ends edges (List.init size Fun.id) in
      if List.compare_lengths forest.order edges <> 0 then invalid "the tree holds a cycle";
      Array.map (fun entry -> Forest.path forest entry.source entry.target) entries
  in
  if Array.length paths <> Array.length entries then invalid "each player must have one path";
  General (Array.map2 (fun entry path -> { entry with path }) entries paths)

let keys =
  [ "format"; "comment"; "coordinates"; "edges"; "directed"; "root"; "multiplicity"; "players";
    "tree"; "paths"; "subsidies" ]

let read value =
  let fields = fields "the game" keys value in
  if field_or (Text "exactgame/1") "format" fields <> Text "exactgame/1" then
    refuse "the Coq checker knows only the game format exactgame/1";
  let numbers, ends, weights = read_edges (field "edges" fields) in
  let names = Array.make (Hashtbl.length numbers) "" in
  Hashtbl.iter (fun name v -> names.(v) <- name) numbers;
  let directed = flag "directed" (field_or (Bool false) "directed" fields) in
  let tree () =
    match List.assoc_opt "tree" fields with
    | Some edges -> edge_list ends "the tree" edges
    | None when directed -> invalid "a directed game must give its state"
    | None -> Forest.kruskal (Array.length names) ends weights
  in
  let players =
    if List.mem_assoc "players" fields then read_general fields numbers ends tree
    else read_broadcast fields numbers tree
  in
  let subsidies = subsidies ends (field_or (Object []) "subsidies" fields) in
  let state_given = List.mem_assoc "tree" fields || List.mem_assoc "paths" fields in
  { names; numbers; ends; weights; directed; subsidies; players; state_given }
