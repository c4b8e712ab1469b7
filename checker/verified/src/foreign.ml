(* The first place from [at] on where the text has no [wanted] character. *)
let rec past (wanted : char -> bool) (text : string) (at : int) : int =
  if at < String.length text && wanted text.[at] then past wanted text (at + 1) else at

let past_space : string -> int -> int = past (String.contains " \t\r\n\012")

let has (text : string) (at : int) (word : string) : bool =
  at + String.length word <= String.length text && String.sub text at (String.length word) = word

let rec past_comments (text : string) (at : int) : int =
  let at = past_space text at in
  let is_in_line (char : char) : bool = char <> '\r' && char <> '\n' in
  if has text at "#" then past_comments text (past is_in_line text at) else at

let is_digit (char : char) : bool = '0' <= char && char <= '9'

(* Passes over "name =", if it is there. *)
let past_assignment (text : string) (at : int) : int =
  let is_in_name (char : char) : bool =
    char = '_' || is_digit char || Char.lowercase_ascii char <> Char.uppercase_ascii char
  in
  let sign = past_space text (past is_in_name text at) in
  if has text sign "=" then sign + 1 else at

(* In [shape], 0 stands for any integer. *)
let starts_like (text : string) (at : int) (shape : string) : bool =
  let past_token (token : char) (at : int) : int option =
    let at = past_space text at in
    if token <> '0' then if has text at (String.make 1 token) then Some (at + 1) else None
    else
      let digits = if has text at "-" then at + 1 else at in
      let after = past is_digit text digits in
      if after > digits then Some after else None
  in
  String.fold_left (fun at token -> Option.bind at (past_token token)) (Some at) shape <> None

let format (text : string) : string option =
  let at = past_comments text (Json.start text) in
  if has text at "[PRIMO - Primality Certificate]" then Some "Primo"
  else if has text at "[MPU - Primality Certificate]" then Some "Math::Prime::Util"
  else if List.exists (starts_like text (past_assignment text at)) ["[[0,0,0,0,["; "[0,["]
  then Some "PARI"
  else None

let advice (text : string) : string option =
  format text |> Option.map (fun name ->
      "this is a certificate in the format of " ^ name
      ^ "; to check it, run: aks-convert FILE | aks-verify --expect prime -")
