(** The part of JSON that a certificate can use: integers, strings of printable ASCII, lists, and
    objects with no key twice. The usual libraries take more, such as comments and repeated keys. *)

type t = Integer of int | Text of string | List of t list | Object of (string * t) list

exception Error of string

val most_bytes : int
(** The longest text that [parse] takes. *)

val start : string -> int
(** Where a text starts, after any byte-order mark. *)

val parse : string -> t
(** Reads one value, which must be all of the text. Raises [Error] otherwise. *)
