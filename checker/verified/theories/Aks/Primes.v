(** * Facts about primes and perfect powers

    The proofs use MathComp's [prime], and the theorems are stated with the
    standard library's. This file joins the two, and holds the last step of the
    shared argument: the numbers (n/p)^i * p^j are all different. *)

From Coq Require Import ZArith Znumtheory.
From mathcomp Require Import all_ssreflect zify.
From AksVerified.Aks Require Import Conditions.

Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope nat_scope.

Lemma prime_Z n : prime n -> Znumtheory.prime (Z.of_nat n).
Proof.
case/primeP=> n_gt1 only_trivial; apply/prime_alt; split; first lia.
move=> d d_range [q def_n].
have /only_trivial: Z.to_nat d %| n by apply/dvdnP; exists (Z.to_nat q); nia.
lia.
Qed.

Lemma prime_nat z : Znumtheory.prime z -> exists2 n, z = Z.of_nat n & prime n.
Proof.
case/prime_alt=> z_gt1 no_divisor; exists (Z.to_nat z); first lia.
apply/negPn/primePn=> -[|[d d_range /dvdnP[q def_z]]]; first lia.
by apply: (no_divisor (Z.of_nat d)); [|exists (Z.of_nat q)]; lia.
Qed.

(** A divisor of m that divides no m / q, for a prime q, is m itself. *)
Lemma whole_divisor d m : 0 < m -> d %| m ->
  (forall q, prime q -> q %| m -> ~~ (d %| m %/ q)) -> d = m.
Proof.
move=> + /dvdnP[[|[|e]] def_m]; rewrite {}def_m ?mul1n // => _ /(_ _ (@pdiv_prime e.+2 isT)).
by rewrite -divn_mulAC ?pdiv_dvd // dvdn_mulr ?pdiv_dvd // dvdn_mull // => /(_ isT).
Qed.

Lemma no_power n b e : no_perfect_power n -> 1 < e -> b ^ e <> n.
Proof.
move=> no_root e_gt1; rewrite -(divnK (pdiv_dvd e)) expnM.
exact/no_root/pdiv_prime.
Qed.

Lemma cofactor_powers_inj a p i j i' j' :
  prime p -> 1 < a -> no_perfect_power (a * p) ->
  a ^ i * p ^ j = a ^ i' * p ^ j' -> i = i' /\ j = j'.
Proof.
move=> p_prime a_gt1 no_root; wlog le_i: i j i' j' / i <= i'.
  move=> ordered same; case/orP: (leq_total i i') => /ordered; first exact.
  by case/(_ _ _ (esym same))=> -> ->.
rewrite -(subnKC le_i) expnD -mulnA => /eqP.
rewrite eqn_pmul2l ?expn_gt0 ?(ltnW a_gt1) //; case: (i' - i) => [|k].
  by rewrite addn0 mul1n eqn_exp2l ?prime_gt1 // => /eqP.
move/eqP=> same.
have /(dvdn_pfactor _ _ p_prime)[e _ def_a]: a %| p ^ j.
  by rewrite same expnS -mulnA dvdn_mulr.
case: (@no_power _ p e.+1 no_root); last by rewrite expnSr def_a.
by move: a_gt1; rewrite def_a; case: (e).
Qed.
