(** * The ring (Z/n)[X] / f(X^r), and the congruence

    An element is any list. Every operation keeps the value at each point x of
    each commutative ring with n = 0 and f(x^r) = 0. That is all that the proofs
    need: that the lists stay short matters only for speed, and for a valid
    certificate to be accepted. *)

From AksVerified Require Import Prelude Loops Polynomial Kronecker.
From mathcomp Require Import ring.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Delimit Scope Z_scope with Z.
Local Open Scope Z_scope.

Definition degree (f : seq Z) : Z := length f - 1.

Definition is_monic (f : seq Z) : bool := last 0 f =? 1.

(** Replaces X^(rd) by lower terms, d times. Each round takes r off the excess. *)
Definition reduce (r : Z) (f p : seq Z) : seq Z :=
  let d := degree f in
  let lower := scale (-1) (split_at d f).1 in
  Z.iter d (fun p => let '(low, high) := split_at (r * d) p in add low (spread r lower high)) p.

(** (X + a)^e, in the ring whose elements [shorten] reduces. *)
Definition linear_power (n : Z) (shorten : seq Z -> seq Z) (a e : Z) : seq Z :=
  let step p (bit : bool) :=
    let p2 := square (residues n p) in
    shorten (if bit then add (0 :: p2) (scale a p2) else p2) in
  if 0 <? e then ladder step (shorten [:: a; 1]) e else [:: 1].

(** y^e in (Z/n)[y] / f(y), which is the case r = 1. *)
Definition y_power (n : Z) (f : seq Z) (e : Z) : seq Z := linear_power n (reduce 1 f) 0 e.

(** (X + a)^n - (X^n + a), where X^n = y^(n / r) X^(n mod r) costs little. *)
Definition defect (n r : Z) (f : seq Z) (a : Z) : seq Z :=
  let x_to_n := spread r (y_power n f (n / r)) (shift (n mod r) [:: 1]) in
  sub (linear_power n (reduce r f) a n) (add x_to_n [:: a]).

Definition congruence_holds (n r : Z) (f : seq Z) (a : Z) : bool := vanishes n (defect n r f a).

Lemma is_monicP f : is_monic f -> exists2 g, f = rcons g 1 & degree f = Z.of_nat (size g).
Proof.
case/lastP: f => // g c; rewrite /is_monic last_rcons => /Z.eqb_eq->.
by exists g; rewrite // /degree lengthE size_rcons; lia.
Qed.

Lemma nonnegative_residues n p : (0 < n)%N -> nonnegative (residues (Z.of_nat n) p).
Proof.
move=> n_pos; rewrite /residues long_mapE /nonnegative all_map; apply/allP=> c _ /=.
by have := Z.mod_pos_bound c (Z.of_nat n); move: (c mod _) => rest; lia.
Qed.

Local Open Scope ring_scope.

Section Value.

Variables (R : comRingType) (n : nat) (f : seq Z).
Hypotheses (n_pos : (0 < n)%N) (n_is_0 : n%:R = 0 :> R) (f_monic : is_monic f).

Section AtRoot.

Variables (r : nat) (x : R).
Hypothesis x_root : value f (x ^+ r) = 0.

Lemma value_reduce p : value (reduce (Z.of_nat r) f p) x = value p x.
Proof.
rewrite /reduce; have [g fE ->] := is_monicP f_monic; rewrite iterE -Nat2Z.inj_mul.
have top : value (scale (-1) (split_at (Z.of_nat (size g)) f).1) (x ^+ r) = x ^+ (r * size g).
  move/eqP: x_root; rewrite split_atE fE -cats1 take_size_cat // value_cat value_const.
  by rewrite value_scale mulN1r mulr1 exprM addrC addr_eq0 => /eqP.
elim: {1}(size g) => //= rounds <-.
by rewrite split_atE value_add value_spread top -value_split.
Qed.

End AtRoot.

Lemma value_linear_power shorten (x : R) a e : (forall p, value (shorten p) x = value p x) ->
  value (linear_power (Z.of_nat n) shorten a (Z.of_nat e)) x = (x + of_Z R a) ^+ e.
Proof.
move=> same; rewrite /linear_power; case: e => [|e]; first by rewrite value_const.
rewrite -[in RHS](Nat2Z.id e.+1) -[Z.ltb _ _]/true.
apply: (ladder_invariant (P := fun k p => value p x = (x + of_Z R a) ^+ Z.to_nat k)) => //.
  by rewrite same value_cons value_const mulr1 addrC.
move=> k p bit k_pos p_value.
have -> : Z.to_nat (k + k + Z.b2z bit) = (Z.to_nat k + Z.to_nat k + bit)%N by clear -k_pos; lia.
have p2 : value (square (residues (Z.of_nat n) p)) x = value p x * value p x.
  by rewrite squareE value_product ?nonnegative_residues ?value_residues.
rewrite same !exprD -p_value -p2; move: (square _) => q.
by case: bit; rewrite ?value_add ?value_scale /= ?of_Z0 ?expr1 ?expr0; ring.
Qed.

Lemma value_y_power (y : R) e :
  value f y = 0 -> value (y_power (Z.of_nat n) f (Z.of_nat e)) y = y ^+ e.
Proof. by move=> y_root; rewrite value_linear_power ?addr0 //; apply: (value_reduce (r := 1)). Qed.

Lemma value_defect r (x : R) a : value f (x ^+ r) = 0 ->
  value (defect (Z.of_nat n) (Z.of_nat r) f a) x = (x + of_Z R a) ^+ n - (x ^+ n + of_Z R a).
Proof.
move=> x_root; rewrite /defect -of_nat_div -of_nat_mod value_sub value_add value_spread.
rewrite (value_linear_power _ _ (value_reduce x_root)) value_y_power //.
by rewrite value_shift !value_const mulr1 -exprM -exprD mulnC -divn_eq.
Qed.

End Value.

Theorem congruence_holds_sound n r f a : (0 < n)%N -> is_monic f ->
  congruence_holds (Z.of_nat n) (Z.of_nat r) f (Z.of_nat a) -> congruence n r f a.
Proof.
move=> n_pos f_monic holds K x n_is_0 x_root; apply/eqP.
by rewrite -subr_eq0 -of_Z_nat -(value_defect n_pos n_is_0 f_monic _ x_root) (value_vanishes n_is_0).
Qed.
