type t = Integer of int | Text of string | List of t list | Object of (string * t) list

exception Error of string

let most_bytes : int = 64 lsl 20
let most_values : int = 1 lsl 19

(* Both are more than any certificate has. They bound the stack, and the search for a repeat. *)
let most_depth : int = 8
let most_keys : int = 16

type cursor = { text : string; mutable at : int; mutable values : int }

let fail (c : cursor) (problem : string) : 'a =
  raise (Error (Printf.sprintf "at byte %d: %s" c.at problem))

let peek (c : cursor) : char option =
  if c.at < String.length c.text then Some c.text.[c.at] else None

let next (c : cursor) : char =
  match peek c with
  | None -> fail c "the text ends too soon"
  | Some char -> c.at <- c.at + 1; char

let take (c : cursor) (char : char) : bool =
  c.at < String.length c.text && c.text.[c.at] = char && next c = char

let take_while (c : cursor) (wanted : char -> bool) : string =
  let start = c.at in
  while c.at < String.length c.text && wanted c.text.[c.at] do c.at <- c.at + 1 done;
  String.sub c.text start (c.at - start)

let skip_space (c : cursor) : unit = ignore (take_while c (String.contains " \t\r\n"))

let expect (c : cursor) (char : char) : unit =
  skip_space c;
  if next c <> char then fail c (Printf.sprintf "expected %C" char)

let integer (c : cursor) : int =
  let sign = if take c '-' then -1 else 1 in
  let digits = take_while c (String.contains "0123456789") in
  if digits = "" then fail c "expected an integer, a string, a list or an object";
  if digits.[0] = '0' && (digits <> "0" || sign < 0) then fail c "a leading or negative zero";
  if take_while c (String.contains ".eE") <> "" then fail c "a fraction or an exponent";
  match int_of_string_opt digits with
  | Some size when size < 1 lsl 53 -> sign * size
  | Some _ | None -> fail c "an integer of 2^53 or more"

(* The code of the character that follows a backslash. *)
let escape (c : cursor) : int =
  match next c with
  | '"' | '\\' | '/' as char -> Char.code char
  | 'u' ->
    let digits = String.init 4 (fun _ -> next c) in
    if String.for_all (String.contains "0123456789abcdefABCDEF") digits
    then int_of_string ("0x" ^ digits)
    else fail c "\\u needs four hex digits"
  | _ -> fail c "an escape that no certificate has"

let text (c : cursor) : string =
  let decoded = Buffer.create 16 in
  expect c '"';
  while not (take c '"') do
    let code = if take c '\\' then escape c else Char.code (next c) in
    if code < 0x20 || code > 0x7e then fail c "a character that is not printable ASCII";
    Buffer.add_char decoded (Char.chr code)
  done;
  Buffer.contents decoded

(* The items between two brackets. [item] is given those before it, the latest first. *)
let items (c : cursor) (opening : char) (closing : char) (item : 'a list -> 'a) : 'a list =
  let rec after (earlier : 'a list) : 'a list =
    let so_far = item earlier :: earlier in
    skip_space c;
    if take c ',' then after so_far else (expect c closing; List.rev so_far)
  in
  expect c opening;
  skip_space c;
  if take c closing then [] else after []

let rec value (c : cursor) (depth : int) : t =
  c.values <- c.values + 1;
  if c.values > most_values then fail c "more than the limit of 2^19 values";
  if depth > most_depth then fail c "values are nested too deeply";
  skip_space c;
  match peek c with
  | None -> fail c "the text ends too soon"
  | Some '"' -> Text (text c)
  | Some '[' -> List (items c '[' ']' (fun _ -> value c (depth + 1)))
  | Some '{' -> Object (items c '{' '}' (member c (depth + 1)))
  | Some _ -> Integer (integer c)

and member (c : cursor) (depth : int) (earlier : (string * t) list) : string * t =
  let key = text c in
  if List.mem_assoc key earlier then fail c "a key is repeated";
  if List.length earlier = most_keys then fail c "an object has too many keys";
  expect c ':';
  (key, value c depth)

let start (text : string) : int = if String.starts_with ~prefix:"\xef\xbb\xbf" text then 3 else 0

let parse (text : string) : t =
  if String.length text > most_bytes then raise (Error "the text is past the limit of 64 MiB");
  if String.contains text '\000' then
    raise (Error "the text has a zero byte; if it is UTF-16, convert it to UTF-8");
  let c = { text; at = start text; values = 0 } in
  let tree = value c 0 in
  skip_space c;
  if peek c <> None then fail c "more text follows the certificate";
  tree
