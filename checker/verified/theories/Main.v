(** * The checker, and its theorem

    [check] is the function that aks-verify runs. In a descent, each link hands
    the primality of its q up to the number before it. *)

From AksVerified Require Import Prelude Statement Witness Pocklington Elliptic Lucas Methods.

Local Open Scope Z_scope.

Fixpoint links_hold (n : Z) (links : seq link) (last_n : Z) : bool :=
  match links with
  | [::] => n =? last_n
  | Pocklington q base :: rest => pocklington_holds n q base && links_hold q rest last_n
  | Elliptic q a b x y :: rest => elliptic_holds n q a b x y && links_hold q rest last_n
  | Lucas q factors trace :: rest => lucas_holds n q factors trace && links_hold q rest last_n
  end.

Definition check (n : Z) (e : evidence) : outcome :=
  match e with
  | Composite why => require Witness by witness_holds n why; Proved
  | Prime why => check_proof n why
  | Descent links last_n last =>
      require Links by links_hold n links last_n;
      check_proof last_n last
  end.

Theorem links_sound n links last_n :
  links_hold n links last_n -> Znumtheory.prime last_n -> Znumtheory.prime n.
Proof.
elim: links n => [n /Z.eqb_eq->//|link rest IH n].
case: link => [q base|q a b x y|q factors trace] /andP[holds /IH q_prime] /q_prime.
- exact: pocklington_sound holds.
- exact: elliptic_sound holds.
- exact: lucas_sound holds.
Qed.

Theorem check_sound : Statement.sound check.
Proof.
move=> n [why /requireP[/witness_sound]//|why /proof_sound//|links last_n last].
by case/requireP=> /links_sound descends /proof_sound.
Qed.
