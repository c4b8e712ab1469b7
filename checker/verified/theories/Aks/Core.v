(** * The argument that all four methods share

    Let n = a * p with p prime, and call the a^i * p^j the exponents. Take a
    root of unity x in a field, and m shifts b. Suppose that
    - (A) x^u takes at most g values as u runs through the exponents, and x^u
      determines every (x + b)^u;
    - (B) the x + b reach t different points, in the sense of Group.v.
    If the counting bound holds and n is no perfect power, then a = 1.

    Plan. Colour (i, j) with x^(a^i * p^j). Exponents up to n^w of one colour act
    alike on a group of at least n^w elements, so they are equal (Group.v), and
    then so are their i and j (Primes.v). By Lattice.v there are more than
    3 * w^2 colours, which is more than g. *)

From mathcomp Require Import all_ssreflect ssralg poly.
From AksVerified.Aks Require Import Conditions Primes Lattice Group.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Lemma coprime_weight a p r i j : coprime (a * p) r -> coprime (weight a p i j) r.
Proof. by rewrite !coprimeMl => /andP[? ?]; rewrite !coprimeXl. Qed.

(** A power coprime to the order of x can be undone. *)
Lemma cancel_exponent (K : fieldType) (x : K) order e u v :
  (0 < order)%N -> x ^+ order = 1 -> coprime e order ->
  x ^+ (u * e) = x ^+ (v * e) -> x ^+ u = x ^+ v.
Proof.
move=> /prim_order_exists/[apply] -[d primitive dvd_d] /(coprime_dvdr dvd_d) coprime_e.
have primitive_e: d.-primitive_root (x ^+ e) by rewrite prim_root_exp_coprime.
rewrite !(mulnC _ e) !exprM => /eqP.
by rewrite (eq_prim_root_expr primitive_e) -(eq_prim_root_expr primitive) => /eqP.
Qed.

Section Core.

Variables (K : fieldType) (x : K) (shifts points : seq K) (a p order g c k w : nat).

Let n := (a * p)%N.
Let exponent := weight a p.

Hypotheses (p_prime : prime p) (a_gt1 : (1 < a)%N) (no_root : no_perfect_power n).
Hypotheses (order_gt0 : (0 < order)%N) (unity : x ^+ order = 1).
Hypothesis order_coprime : coprime n order.
Hypotheses (shifts_uniq : uniq shifts) (points_uniq : uniq points).
Hypothesis nonzero : forall b, b \in shifts -> x + b != 0.

(** (A) *)
Hypothesis few_values : at_most g (fun i j => x ^+ exponent i j).
Hypothesis determined : forall i j i' j' b, b \in shifts ->
  x ^+ exponent i j = x ^+ exponent i' j' ->
  (x + b) ^+ exponent i j = (x + b) ^+ exponent i' j'.

(** (B) *)
Hypothesis reached : forall y, y \in points -> reaches shifts x y.

Hypothesis bound : counting_bound n (size shifts) (size points) g c k w.

Lemma small_exponents_differ i j i' j' : (exponent i' j' <= n ^ w)%N ->
  x ^+ exponent i j = x ^+ exponent i' j' -> (exponent i' j' <= exponent i j)%N.
Proof.
move=> small same; have [_ lt_ct large] := bound; rewrite leqNgt; apply/negP=> less.
have := exponents_far_apart shifts_uniq points_uniq nonzero reached k lt_ct less
  (fun b b_in => determined b_in same).
move/(leq_trans (leq_trans small large)); apply/negP; rewrite -ltnNge ltn_subrL.
by rewrite !muln_gt0 !expn_gt0 (ltnW a_gt1) prime_gt0.
Qed.

Theorem no_proper_prime_factor : False.
Proof.
have [+ _ _] := bound; apply/negP; rewrite -ltnNge.
apply: (many_colours a_gt1 (prime_gt1 p_prime) _ _ few_values).
  move=> i j i' j' u v; rewrite /exponent !weightD.
  exact: cancel_exponent order_gt0 unity (coprime_weight _ _ order_coprime).
move=> i j i' j' small small' same; apply: (cofactor_powers_inj p_prime a_gt1 no_root).
by apply/anti_leq; rewrite !small_exponents_differ.
Qed.

End Core.
