let usage : string = {|Usage: aks-verify [--expect prime|composite] CERT...

Checks certificates of aks-prove with a checker that is proved correct in Coq.
Each CERT is a file that holds one certificate, or - for standard input.

  --expect VERDICT  a certificate with the other verdict is invalid

Exit status: 0 if all are proved; else 1 if any is invalid; else 2, for an error.
|}

type result = Proved of string | Invalid of string | Error of string

(* Stops soon after the limit, since the input may be endless. *)
let read_text (channel : in_channel) : string =
  let text = Buffer.create 65_536 in
  (try while Buffer.length text <= Json.most_bytes do Buffer.add_channel text channel 65_536 done
   with End_of_file -> ());
  Buffer.contents text

let read_file (path : string) : string =
  if path = "-" then read_text stdin
  else
    let channel = open_in_bin path in
    Fun.protect ~finally:(fun () -> close_in_noerr channel) (fun () -> read_text channel)

let read_certificate (path : string) : Z.t * Checker.evidence =
  let text = read_file path in
  match Foreign.advice text with
  | None -> Certificate.read (Json.parse text)
  | Some advice -> raise (Certificate.Error advice)

(* This follows [claim] in Statement.v. *)
let verdict : Checker.evidence -> string = function
  | Composite _ -> "composite"
  | Prime _ | Descent _ -> "prime"

let step_name : Checker.step -> string = function
  | Witness -> "witness"
  | Links -> "links"
  | PerfectPower -> "perfect_power"
  | Order -> "order"
  | Bound -> "bound"
  | Gcd -> "gcd"
  | Congruences -> "congruences"

let verify (expected : string option) (path : string) : result =
  try
    let n, evidence = read_certificate path in
    if expected <> None && expected <> Some (verdict evidence) then
      Invalid ("--expect is not met: the certificate's verdict is " ^ verdict evidence)
    else
      match Checker.check n evidence with
      | Checker.Proved -> Proved (Z.to_string n ^ " is " ^ verdict evidence)
      | Checker.Invalid step -> Invalid ("the step " ^ step_name step ^ " fails")
  with
  | Sys_error cause | Json.Error cause | Certificate.Error cause -> Error cause
  | Out_of_memory | Stack_overflow -> Error "too little memory"
  | other -> Error (Printexc.to_string other)

(* A file's name must not be able to start a line of its own. *)
let printable (line : string) : string =
  String.map (fun char -> if char < ' ' || char = '\127' then '?' else char) line

(* Both printers flush, and raise Sys_error if that fails. *)
let report (path : string) : result -> int = function
  | Proved claim -> print_endline (printable (path ^ ": proved that " ^ claim)); 0
  | Invalid reason -> print_endline (printable (path ^ ": invalid: " ^ reason)); 1
  | Error cause -> prerr_endline (printable (path ^ ": error: " ^ cause)); 2

let misuse (problem : string) : 'a =
  prerr_endline (printable ("aks-verify: " ^ problem ^ "; see --help"));
  exit 2

(* The expected verdict, and the paths. *)
let rec options (expected : string option) (paths : string list) :
  string list -> string option * string list = function
  | [] -> (expected, List.rev paths)
  | "--" :: rest -> (expected, List.rev_append paths rest)
  | ("-h" | "--help") :: _ -> print_string usage; flush stdout; exit 0
  | "--expect=prime" :: rest -> options expected paths ("--expect" :: "prime" :: rest)
  | "--expect=composite" :: rest -> options expected paths ("--expect" :: "composite" :: rest)
  | "--expect" :: ("prime" | "composite" as verdict) :: rest when expected = None ->
    options (Some verdict) paths rest
  | word :: _ when String.starts_with ~prefix:"--expect" word ->
    misuse "give --expect once, with prime or composite"
  | word :: _ when word <> "-" && String.starts_with ~prefix:"-" word ->
    misuse ("unknown option " ^ word)
  | path :: rest -> options expected (path :: paths) rest

let run (arguments : string list) : int =
  let expected, paths = options None [] arguments in
  if paths = [] then misuse "name a certificate";
  let check (so_far : int) (path : string) : int =
    let status = report path (verify expected path) in
    if so_far = 1 || status = 1 then 1 else max so_far status
  in
  List.fold_left check 0 paths

let () =
  Sys.set_signal Sys.sigpipe Signal_ignore;
  (* Never compact the heap: the next squaring would only ask for the memory back. *)
  Gc.set { (Gc.get ()) with max_overhead = 1_000_000 };
  try exit (run (List.tl (Array.to_list Sys.argv)))
  with Sys_error cause ->
    close_out_noerr stdout;
    prerr_endline ("aks-verify: cannot write the result: " ^ cause);
    exit 2
