(* Usage: program [--show-game] [--game GAME] FILE..., where - is standard input. Trusted.

   Prints one JSON object for each file, on a line of its own. It has "claim" if the certificate is
   valid, "reason" if it is not, and "refused" if this program cannot judge it. *)
open Json

type options = { show_game : bool; expected_game : string option }

let contents path =
  let channel = if path = "-" then stdin else open_in_bin path in
  let text = Buffer.create 65536 in
  set_binary_mode_in channel true;
  (try while true do Buffer.add_channel text channel 65536 done with End_of_file -> ());
  close_in channel;
  Buffer.contents text

let require_same_game printed_back path =
  let game =
    try Game.read (parse (contents path))
    with Invalid why | Refused why -> refuse "--game cannot be used with --coq here: %s" why
  in
  if Report.game_file game.names (To_coq.game game) <> Lazy.force printed_back then
    invalid "the certificate is about another game, state or subsidies"

let judge options document =
  (match List.assoc_opt "format" (pairs "the certificate" document) with
  | Some (Text "exactgame-certificate/1") -> ()
  | Some (Text other) ->
      refuse "the Coq checker knows the format exactgame-certificate/1, not %s" (quote other)
  | _ -> invalid "the certificate does not name its format");
  let parts = fields "the certificate" [ "format"; "game"; "claim"; "proof" ] document in
  let problem = Claim.problem (field "claim" parts) in
  let game = Game.read (field "game" parts) in
  let file = To_coq.game game in
  let printed_back = lazy (Report.game_file game.names file) in
  let verdict =
    try
      let claim = Claim.read game (field "claim" parts) in
      let proof = Positives.proof (Proof.read game problem (field "proof" parts)) in
      Option.iter (require_same_game printed_back) options.expected_game;
      match Proved.check file claim proof (Positives.hints (Hints.find game claim)) with
      | Accepted -> ("claim", `String (Report.sentence game claim))
      | Rejected rule -> ("reason", `String (Report.reason rule))
    with Invalid why -> ("reason", `String why)
  in
  verdict :: (if options.show_game then [ ("game", Lazy.force printed_back) ] else [])

let answer options path =
  try judge options (parse (contents path)) with
  | Invalid why -> [ ("reason", `String why) ]
  | Refused why | Sys_error why -> [ ("refused", `String why) ]
  | Stack_overflow -> [ ("refused", `String "it is too large for the stack; see ulimit -s") ]

let rec run options = function
  | "--show-game" :: rest -> run { options with show_game = true } rest
  | "--game" :: path :: rest -> run { options with expected_game = Some path } rest
  | path :: rest ->
      print_endline (Yojson.Safe.to_string (`Assoc (answer options path)));
      run options rest
  | [] -> ()

let () =
  (* Each minor collection scans the stack, which is as deep as the lists are long. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 4_000_000; space_overhead = 200 };
  run { show_game = false; expected_game = None } (List.tl (Array.to_list Sys.argv))
