(** * The ring (Z/n)[X] / f(X), for a long f

    Barrett's method: a product with a stored reciprocal of f gives the quotient.
    Nothing is proved about that quotient. Whatever multiple of f is subtracted,
    the value at a root of f stays, and the top of the result is dropped only
    once it is seen to be 0. *)

From AksVerified Require Import Prelude Loops Polynomial Kronecker Quotient.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Delimit Scope Z_scope with Z.
Local Open Scope Z_scope.

(** The quotient of X^(2d - 1) by f, by long division. [rest] has its top term first. *)
Definition reciprocal (n : Z) (f : seq Z) : seq Z :=
  let lower := behead (rev f) in
  let step '(quotient, rest) :=
    let c := head 0 rest mod n in (c :: quotient, sub (behead rest) (scale c lower)) in
  (Z.iter (degree f) step ([::], [:: 1])).1.

Record ring := Ring { ring_n : Z; ring_d : Z; ring_f : seq Z; ring_reciprocal : seq Z }.

Definition ring_of (n : Z) (f : seq Z) : ring :=
  Ring n (degree f) (residues n f) (residues n (reciprocal n f)).

(** It leaves d terms, if p has at most 2d. *)
Definition remainder (R : ring) (p : seq Z) : seq Z :=
  let n := ring_n R in
  let d := ring_d R in
  let scaled := product (residues n (split_at d p).2) (ring_reciprocal R) in
  let rest := sub p (product (residues n (split_at (d - 1) scaled).2) (ring_f R)) in
  let '(low, high) := split_at d rest in
  if vanishes n high then low else rest.

Definition times (R : ring) (p q : seq Z) : seq Z :=
  remainder R (product (residues (ring_n R) p) (residues (ring_n R) q)).

Definition x_power (R : ring) (e : Z) : seq Z := linear_power (ring_n R) (remainder R) 0 e.

(** h(p). *)
Definition compose (R : ring) (h p : seq Z) : seq Z :=
  foldr (fun c rest => add [:: c] (times R p rest)) [::] h.

Definition equal (R : ring) (p q : seq Z) : bool := vanishes (ring_n R) (sub p q).

Definition dense_congruences_hold (n : Z) (f shifts : seq Z) : bool :=
  let R := ring_of n f in
  let x_to_n := x_power R n in
  all (fun a => equal R (linear_power n (remainder R) a n) (add x_to_n [:: a])) shifts.

Local Open Scope ring_scope.

Section AtRoot.

Variables (K : comRingType) (n : nat) (f : seq Z) (x : K).
Hypotheses (n_pos : (0 < n)%N) (n_is_0 : n%:R = 0 :> K) (f_monic : is_monic f).
Hypothesis x_root : value f x = 0.

Let R := ring_of (Z.of_nat n) f.

Lemma value_remainder p : value (remainder R p) x = value p x.
Proof.
rewrite /remainder; cbn [R ring_of ring_n ring_d ring_f]; set rest := sub p _.
have <- : value rest x = value p x.
  by rewrite value_sub value_product ?nonnegative_residues // !value_residues // x_root mulr0 subr0.
have [g _ ->] := is_monicP f_monic; rewrite split_atE; case: ifP => // /(value_vanishes n_is_0 x).
by move=> top; rewrite (value_split (size g) rest) top mulr0 addr0.
Qed.

Lemma value_times p q : value (times R p q) x = value p x * value q x.
Proof. by rewrite value_remainder value_product ?nonnegative_residues ?value_residues. Qed.

Lemma value_x_power e : value (x_power R (Z.of_nat e)) x = x ^+ e.
Proof. by rewrite (value_linear_power n_pos n_is_0 _ _ value_remainder) addr0. Qed.

Lemma value_compose h p : value (compose R h p) x = value h (value p x).
Proof. by elim: h => // c h IH; rewrite value_add value_const value_times IH. Qed.

Lemma value_equal p q : equal R p q -> value p x = value q x.
Proof. by move/(value_vanishes n_is_0 x)/eqP; rewrite value_sub subr_eq0 => /eqP. Qed.

End AtRoot.

Theorem dense_congruences_sound n f S : (0 < n)%N -> is_monic f ->
  dense_congruences_hold (Z.of_nat n) f (map Z.of_nat S) -> forall a, a \in S -> congruence n 1 f a.
Proof.
move=> n_pos f_monic /allP hold a /(map_f Z.of_nat)/hold holds K x n_is_0 x_root.
move/(value_equal x n_is_0): holds.
rewrite (value_linear_power n_pos n_is_0 _ _ (value_remainder n_pos n_is_0 f_monic x_root)).
by rewrite value_add value_x_power // value_const of_Z_nat.
Qed.
