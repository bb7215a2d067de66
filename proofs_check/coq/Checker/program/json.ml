(* JSON with exact numbers. Trusted. *)

(* The file is beyond this program: not JSON, or of a kind that it does not know. *)
exception Refused of string

(* The file is no valid certificate. *)
exception Invalid of string

let refuse format = Printf.ksprintf (fun text -> raise (Refused text)) format
let invalid format = Printf.ksprintf (fun text -> raise (Invalid text)) format

type t =
  | Null
  | Bool of bool
  | Integer of Z.t
  | Decimal of string
  | Text of string
  | List of t list
  | Object of (string * t) list

let map f items = List.rev (List.rev_map f items)

(* A long text is cut between two characters of its UTF-8. *)
let quote text =
  let rec cut n = if n > 0 && Char.code text.[n] land 0xc0 = 0x80 then cut (n - 1) else n in
  let shown = if String.length text > 40 then String.sub text 0 (cut 30) ^ "..." else text in
  Yojson.Safe.to_string (`String shown)

(* An escape can spell half of a surrogate pair, which is no character. Yojson fails on a first
   half, and turns a second into bytes that are no UTF-8, so that two names would print alike. *)
let half_a_pair () = refuse "a string holds half of a surrogate pair, which is no character"

let characters text =
  let check i c = if i > 0 && text.[i - 1] = '\xed' && c >= '\xa0' then half_a_pair () in
  String.iteri check text;
  text

let unquote literal =
  if String.contains literal '\\' then
    try characters Yojson.Safe.(Util.to_string (from_string literal))
    with Yojson.Json_error _ -> half_a_pair ()
  else String.sub literal 1 (String.length literal - 2)

(* A repeated key would show a reader one value and the checker another. *)
let rec convert : Yojson.Raw.t -> t = function
  | `Null -> Null
  | `Bool flag -> Bool flag
  | `Intlit digits -> Integer (Z.of_string digits)
  | `Floatlit digits -> Decimal digits
  | `Stringlit literal -> Text (unquote literal)
  | `List items -> List (map convert items)
  | `Assoc pairs ->
      let keys = List.sort_uniq String.compare (List.rev_map fst pairs) in
      if List.compare_lengths keys pairs < 0 then refuse "an object repeats a key";
      Object (map (fun (key, value) -> (characters key, convert value)) pairs)
  | _ -> refuse "not JSON"

(* Yojson also reads comments and bare keys, which could hide from a reader what is checked. *)
let require_standard text =
  let inside = ref false and escaped = ref false and previous = ref ' ' in
  let scan c =
    if !escaped then escaped := false
    else if !inside then (
      if c < ' ' then refuse "not JSON: a string holds a control character";
      escaped := c = '\\';
      inside := c <> '"')
    else if c = '/' || (c = ':' && !previous <> '"') then refuse "not JSON: a stray '%c'" c
    else if c > ' ' then (
      previous := c;
      inside := c = '"')
  in
  String.iter scan text

let parse text =
  let start = if String.starts_with ~prefix:"\xef\xbb\xbf" text then 3 else 0 in
  let text = String.sub text start (String.length text - start) in
  require_standard text;
  try convert (Yojson.Raw.from_string text)
  with Yojson.Json_error why ->
    refuse "not JSON: %s" (String.map (fun c -> if c < ' ' then ' ' else c) why)

let items what = function List items -> items | _ -> invalid "%s must be a list" what
let pairs what = function Object pairs -> pairs | _ -> invalid "%s must be an object" what
let flag what = function Bool flag -> flag | _ -> invalid "%s must be true or false" what

(* An object's entries. A key that is not [known] might state something that nobody checks. *)
let fields what known value =
  let check (key, _) =
    if not (List.mem key known) then
      refuse "%s has the key %s, which the Coq checker does not know" what (quote key)
  in
  List.iter check (pairs what value);
  pairs what value

let field key fields =
  match List.assoc_opt key fields with
  | Some value -> value
  | None -> invalid "the key %s is missing" (quote key)

let field_or default key fields = Option.value (List.assoc_opt key fields) ~default

(* The numbers below raise Exit on anything but their own form. *)
let digits text =
  if text = "" || not (String.for_all (fun c -> '0' <= c && c <= '9') text) then raise Exit;
  Z.of_string_base 10 text

let signed read negate text =
  let rest () = read (String.sub text 1 (String.length text - 1)) in
  if String.starts_with ~prefix:"-" text then negate (rest ())
  else if String.starts_with ~prefix:"+" text then rest ()
  else read text

let decimal mantissa exponent =
  let whole, fraction =
    match String.split_on_char '.' mantissa with
    | [ whole ] -> (whole, "")
    | [ whole; fraction ] -> (whole, fraction)
    | _ -> raise Exit
  in
  if Z.gt (Z.abs exponent) (Z.of_int 10_000) then raise Exit;
  let shift = Z.to_int exponent - String.length fraction in
  let power n = Z.pow (Z.of_int 10) (max n 0) in
  Q.make (Z.mul (digits (whole ^ fraction)) (power shift)) (power (-shift))

let unsigned text =
  match String.(split_on_char '/' text, split_on_char 'e' (lowercase_ascii text)) with
  | [ top; bottom ], _ when text.[0] <> ' ' && String.for_all (fun c -> c >= ' ') text ->
      let bottom = digits (String.trim bottom) in
      if Z.sign bottom = 0 then raise Exit;
      Q.make (digits (String.trim top)) bottom
  | _, [ mantissa ] -> decimal mantissa Z.zero
  | _, [ mantissa; exponent ] -> decimal mantissa (signed digits Z.neg exponent)
  | _ -> raise Exit

(* 3, 0.1, "1e-40" or "1/3". *)
let number what value =
  try
    match value with
    | Integer n -> Q.of_bigint n
    | Decimal text | Text text -> signed unsigned Q.neg (String.trim text)
    | _ -> raise Exit
  with Exit -> invalid "%s must be a number, with an exponent of at most 10,000" what

let whole_number what value =
  let q = number what value in
  if Z.equal q.den Z.one then q.num else invalid "%s must be a whole number" what

(* A position in a list of this length. *)
let position what length = function
  | Integer n when Z.sign n >= 0 && Z.lt n (Z.of_int length) -> Z.to_int n
  | Integer n -> invalid "there is no %s %s" what (quote (Z.to_string n))
  | _ -> invalid "each %s must be given by its position" what
