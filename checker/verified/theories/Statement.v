(** * What is proved

    This file is the whole statement. It uses only Coq's standard library.
    Main.v proves [sound check] for the function that aks-verify runs, so you
    need not read that function, nor know what the numbers in the evidence
    mean. They are the fields of docs/format.md that a theorem needs. *)

From Coq Require Import ZArith Znumtheory.

Local Open Scope Z_scope.

Inductive witness :=
| Power (root exponent : Z)
| Factor (factor : Z)
| Strong (base : Z)
| Congruence (r : Z) (f : list Z) (a : Z).

Inductive aks_method :=
| Aks (r : Z)
| Bernstein (r c k w : Z)
| Kummer (r : Z) (f inverse : list Z) (c k w : Z)
| Periods (f inverse : list Z) (c k w : Z).

(** [roots] holds the pairs (exponent, root), and [shifts] is the list S. *)
Inductive proof := Proof (roots : list (Z * Z)) (how : aks_method) (shifts : list Z).

(** [factors] holds the pairs (prime, exponent). *)
Inductive link :=
| Pocklington (q base : Z)
| Elliptic (q a b x y : Z)
| Lucas (q : Z) (factors : list (Z * Z)) (trace : Z).

Inductive evidence :=
| Composite (why : witness)
| Prime (why : proof)
| Descent (links : list link) (last_n : Z) (last : proof).

(** What a certificate with this evidence says about n. *)
Definition claim (n : Z) (e : evidence) : Prop :=
  match e with
  | Composite _ => 1 < n /\ ~ prime n
  | Prime _ | Descent _ _ _ => prime n
  end.

Inductive step := Witness | Links | PerfectPower | Order | Bound | Gcd | Congruences.

Inductive outcome := Proved | Invalid (failed : step).

Definition sound (check : Z -> evidence -> outcome) : Prop :=
  forall n e, check n e = Proved -> claim n e.
