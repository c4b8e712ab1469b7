(** Other programs' certificates. This only chooses an error message: no verdict relies on it.
    It follows the rules and the words of cli/src/foreign.rs. *)

val advice : string -> string option
(** What to do with the text, if it starts like another program's certificate. *)
