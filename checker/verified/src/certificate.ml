exception Error of string

(* A value, and the path to it for messages. *)
type value = { place : string; json : Json.t }

let fail (v : value) (problem : string) : 'a =
  raise (Error (if v.place = "" then problem else v.place ^ ": " ^ problem))

let require (v : value) (holds : bool) (problem : string) : unit = if not holds then fail v problem

let limit (v : value) (what : string) (size : int) (most : int) : unit =
  require v (size <= most) (Printf.sprintf "%s is %d, past the limit of %d" what size most)

(* ---- Shapes ---- *)

let integer (v : value) : int =
  match v.json with
  | Integer i -> i
  | Text _ | List _ | Object _ -> fail v "expected an integer"

let text (v : value) : string =
  match v.json with
  | Text s -> s
  | Integer _ | List _ | Object _ -> fail v "expected a string"

let list (item : value -> 'a) (v : value) : 'a list =
  let read (i : int) (json : Json.t) : 'a =
    item { place = Printf.sprintf "%s[%d]" v.place i; json }
  in
  match v.json with
  | List items -> Array.to_list (Array.mapi read (Array.of_list items))
  | Integer _ | Text _ | Object _ -> fail v "expected a list"

(* Looks up a key of one object. *)
type keys = string -> value

(* Reads an object, all of whose keys [read] must ask for. *)
let record (read : keys -> 'a) (v : value) : 'a =
  match v.json with
  | Integer _ | Text _ | List _ -> fail v "expected an object"
  | Object members ->
    let unread = ref members in
    let get (key : string) : value =
      unread := List.remove_assoc key !unread;
      match List.assoc_opt key members with
      | Some json -> { place = (if v.place = "" then key else v.place ^ "." ^ key); json }
      | None -> fail v (Printf.sprintf "the key %S is missing" key)
    in
    let result = read get in
    match !unread with
    | [] -> result
    | (key, _) :: _ -> fail v (Printf.sprintf "the key %S is unknown" key)

(* ---- Numbers ---- *)

let between (least : int) (most : int) (v : value) : Z.t =
  let i = integer v in
  require v (least <= i) (Printf.sprintf "it must be at least %d" least);
  limit v "it" i most;
  Z.of_int i

let natural : value -> Z.t = between 0 max_int
let shift : value -> Z.t = between 1 (1 lsl 32 - 1)

(* Z.of_string alone would also take signs, underscores, "0x" and the empty string. *)
let decimal (v : value) : Z.t =
  let digits = text v in
  limit v "the count of digits" (String.length digits) 19_729;
  require v
    (digits <> "" && String.for_all (String.contains "0123456789") digits
     && (digits = "0" || digits.[0] <> '0'))
    "expected decimal digits, with no leading zero";
  Z.of_string_base 10 digits

let decimal_within (most_bits : int) (v : value) : Z.t =
  let number = decimal v in
  limit v "the count of bits" (Z.numbits number) most_bits;
  number

let residue (n : Z.t) (v : value) : Z.t =
  let number = decimal v in
  require v (Z.lt number n) "a value mod n must be below n";
  number

(* ---- Fields that no theorem needs: only their encoding is checked ---- *)

let skip (read : value -> 'a) (get : keys) (names : string list) : unit =
  List.iter (fun name -> ignore (read (get name))) names

let digest (v : value) : unit =
  require v
    (String.length (text v) = 64 && String.for_all (String.contains "0123456789abcdef") (text v))
    "expected 64 lower-case hex digits"

let gcd_record (n : Z.t) (get : keys) : unit =
  let families = ["range"; "differences"; "products"; "shifts"; "power_differences"] in
  require (get "of") (List.mem (text (get "of")) families) "an unknown family";
  skip natural get ["count"];
  skip (residue n) get ["product"];
  skip decimal get ["gcd"]

(* ---- Evidence ---- *)

let ring_r (n : Z.t) (d : int) (v : value) : Z.t =
  let r = between 2 (1 lsl 24) v in
  limit v "r * d * max(64, bits(n))" (Z.to_int r * d * max 64 (Z.numbits n)) (1 lsl 33);
  r

(* The coefficients of a monic polynomial, whose degree must lie between two bounds. *)
let monic (coefficient : value -> Z.t) (least : int) (most : int) (v : value) : Z.t list =
  let f = list coefficient v in
  let d = List.length f - 1 in
  require v (d >= least && Z.equal (List.nth f d) Z.one)
    (Printf.sprintf "it needs at least %d entries, the last of them 1" (least + 1));
  limit v "d" d most;
  f

let ring (n : Z.t) (get : keys) : Z.t * Z.t list =
  let v = get "f" and most = 1 lsl 31 - 1 in
  let f = monic (between (-most) most) 1 64 v in
  let d = List.length f - 1 in
  limit v "d * bits(n)" (d * Z.numbits n) (1 lsl 16);
  (ring_r n d (get "r"), f)

let congruence (get : keys) : Z.t =
  digest (get "sha256");
  shift (get "a")

let witness (n : Z.t) (get : keys) : Checker.witness =
  match text (get "kind") with
  | "power" -> Power (decimal (get "root"), natural (get "exponent"))
  | "factor" -> Factor (decimal (get "factor"))
  | "strong" -> Strong (decimal (get "base"))
  | "congruence" -> let r, f = ring n get in Congruence (r, f, congruence get)
  | _ -> fail (get "kind") "an unknown kind of witness"

let cyclic_order (n : Z.t) (get : keys) : Z.t =
  skip natural get ["phi"; "order"];
  skip (list (record (fun get -> skip natural get ["prime"; "residue"]))) get ["powers"];
  ring_r n 1 (get "r")

let kummer_order (n : Z.t) (get : keys) : (Z.t * Z.t list) * Z.t list =
  skip (list natural) get ["primes"];
  (ring n get, list (residue n) (get "inverse"))

let periods_order (n : Z.t) (get : keys) : Z.t list * Z.t list =
  (monic (residue n) 2 2_048 (get "f"), list decimal (get "inverse"))

let counting_bound (get : keys) : Z.t * Z.t * Z.t =
  skip natural get ["count"];
  (natural (get "c"), natural (get "k"), natural (get "exponent"))

(* The method, and its limit on the count of congruences. *)
let aks_method (n : Z.t) (get : keys) : Checker.aks_method * int =
  match text (get "method") with
  | "aks" ->
    record (fun get -> skip natural get ["log_squared"; "count"]) (get "bound");
    (Aks (record (cyclic_order n) (get "order")), 1 lsl 17)
  | "bernstein" ->
    let c, k, w = record counting_bound (get "bound") in
    (Bernstein (record (cyclic_order n) (get "order"), c, k, w), 1 lsl 14)
  | "kummer" ->
    let c, k, w = record counting_bound (get "bound") in
    let (r, f), inverse = record (kummer_order n) (get "order") in
    (Kummer (r, f, inverse, c, k, w), 1 lsl 14)
  | "periods" ->
    limit (get "n") "the count of bits" (Z.numbits n) 512;
    let c, k, w = record counting_bound (get "bound") in
    let f, inverse = record (periods_order n) (get "order") in
    (Periods (f, inverse, c, k, w), 1 lsl 14)
  | _ -> fail (get "method") "expected aks, bernstein, kummer or periods (or descent, except in last)"

let proof (n : Z.t) (get : keys) : Checker.proof =
  let how, most_shifts = aks_method n get in
  let root (get : keys) : Z.t * Z.t = (natural (get "exponent"), decimal (get "root")) in
  let shifts = list (record congruence) (get "congruences") in
  limit (get "congruences") "their count" (List.length shifts) most_shifts;
  skip (list (record (gcd_record n))) get ["gcd"];
  Proof (list (record root) (get "perfect_power"), how, shifts)

(* The limits on the length of an n that AKS proves, and of any other number. *)
let aks_bits : int = 8_192
let any_bits : int = 65_536

let factor (get : keys) : Z.t * Z.t =
  (between 0 (1 lsl 32 - 1) (get "prime"), natural (get "exponent"))

let factor_count : Checker.link -> int = function
  | Lucas (_, factors, _) -> List.length factors
  | Pocklington _ | Elliptic _ -> 0

let link (get : keys) : Checker.link =
  let number (key : string) : Z.t = decimal_within any_bits (get key) in
  match text (get "kind") with
  | "pocklington" -> Pocklington (number "q", number "base")
  | "elliptic" -> Elliptic (number "q", number "a", number "b", number "x", number "y")
  | "lucas" -> Lucas (number "q", list (record factor) (get "factors"), number "trace")
  | _ -> fail (get "kind") "an unknown kind of link"

let read_n (most_bits : int) (get : keys) : Z.t =
  require (get "format") (text (get "format") = "aks-certificate/1") "expected aks-certificate/1";
  let n = decimal_within most_bits (get "n") in
  require (get "n") (Z.gt n Z.one) "0 and 1 are neither prime nor composite";
  n

let last (get : keys) : Z.t * Checker.proof =
  require (get "verdict") (text (get "verdict") = "prime") "expected prime";
  let n = read_n aks_bits get in
  (n, proof n get)

let descent (get : keys) : Checker.evidence =
  let links = list (record link) (get "links") in
  require (get "links") (links <> []) "it needs at least one entry";
  limit (get "links") "their count" (List.length links) 4_096;
  let factors = List.fold_left (fun sum link -> sum + factor_count link) 0 links in
  limit (get "links") "the count of their factors" factors 8_192;
  let last_n, last_proof = record last (get "last") in
  Descent (links, last_n, last_proof)

let certificate (get : keys) : Z.t * Checker.evidence =
  match text (get "verdict") with
  | "composite" ->
    let n = read_n any_bits get in
    (n, Composite (record (witness n) (get "witness")))
  | "prime" when text (get "method") = "descent" ->
    let n = read_n any_bits get in
    (n, descent get)
  | "prime" ->
    let n = read_n aks_bits get in
    (n, Prime (proof n get))
  | _ -> fail (get "verdict") "expected prime or composite"

let read (json : Json.t) : Z.t * Checker.evidence = record certificate { place = ""; json }
