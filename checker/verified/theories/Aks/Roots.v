(** * Roots in a field

    A test for the order of a root of unity, and two facts about a monic f of
    degree d: f(X^r) has a root in a closed field, and at most r * d in any. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrint poly.
From AksVerified.Aks Require Import Conditions Primes Lattice Introspective.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Lemma primitive_by_primes (K : fieldType) (z : K) r : (0 < r)%N -> z ^+ r = 1 ->
  (forall q, prime q -> (q %| r)%N -> z ^+ (r %/ q) != 1) -> r.-primitive_root z.
Proof.
move=> r_gt0 /(prim_order_exists r_gt0)[d primitive dvd_d] full.
by rewrite -(whole_divisor r_gt0 dvd_d) // => q; rewrite (prim_order_dvd primitive); apply: full.
Qed.

(** f(X^r), as a polynomial over K. *)
Definition modulus (K : fieldType) (r : nat) (f : seq Z) : {poly K} :=
  Poly (map (of_Z K) f) \Po 'X^r.

Lemma modulusP (K : fieldType) r f (z : K) : reflect (is_root r f z) (root (modulus K r f) z).
Proof.
rewrite rootE horner_comp hornerXn /is_root.
suff ->: (Poly (map (of_Z K) f)).[z ^+ r] = value f (z ^+ r) by apply: eqP.
by elim: f => [|c f IH] /=; rewrite ?horner0 // horner_cons IH addrC mulrC.
Qed.

Section Monic.

Variables (r d : nat) (f : seq Z).
Hypotheses (r_gt0 : (0 < r)%N) (d_gt0 : (0 < d)%N).
Hypotheses (size_f : size f = d.+1) (monic : last Z0 f = Zpos 1).

Lemma size_of_modulus K : size (modulus K r f) = (r * d).+1.
Proof.
have: (0 < r * d)%N by rewrite muln_gt0 r_gt0.
suff <-: (size (modulus K r f)).-1 = (r * d)%N by case: (size _).
rewrite size_comp_poly size_polyXn mulnC (@PolyK _ (of_Z K Z0)) ?size_map ?size_f //.
by rewrite last_map monic oner_neq0.
Qed.

Lemma root_exists (K : closedFieldType) : exists x : K, is_root r f x.
Proof.
have /closed_rootP[x /modulusP]: size (modulus K r f) != 1%N; last by exists x.
by rewrite size_of_modulus eqSS -lt0n muln_gt0 r_gt0.
Qed.

Lemma few_roots (K : fieldType) (z : nat -> nat -> K) :
  (forall i j, is_root r f (z i j)) -> at_most (r * d) z.
Proof.
have nonzero: modulus K r f != 0 by rewrite -size_poly_eq0 size_of_modulus.
move=> roots s /(max_poly_roots nonzero); rewrite size_map size_of_modulus; apply.
by apply/allP=> _ /mapP[P _ ->]; apply/modulusP.
Qed.

End Monic.
