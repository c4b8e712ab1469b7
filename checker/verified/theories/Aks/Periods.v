(** * The method [periods]

    Plan. Let x be a root of f. The [order] step makes d the least period of the
    sequence x^(n^i) ([period_divides]). The shifts are the members of S, and
    every exponent is introspective for them. For Core.v:
    - (A) x^u is one of the d roots of f, and (x + s)^u = x^u + s;
    - (B) the d points x^(n^i) are different ([points_uniq]). *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg poly.
From AksVerified.Aks Require Import Conditions Primes Lattice Group Core Introspective Roots.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Periods.

Variables (a p d : nat) (f : seq Z) (S : seq nat) (c k w : nat).
Let n := (a * p)%N.
Hypothesis valid : periods_conditions n d f S c k w.

Variables (K : fieldType) (x : K).
Hypotheses (a_gt1 : (1 < a)%N) (char_p : p \in [char K]) (root_x : is_root 1 f x).

Let n_zero : n%:R = 0 :> K := char_multiple a char_p.
Let n_gt0 : (0 < n)%N := ltnW (periods_n valid).
Let d_gt0 : (0 < d)%N := ltnW (periods_d valid).
Let shifts : seq K := [seq s%:R | s <- S].
Let points := [seq x ^+ expn n i | i <- iota 0 d].

Lemma period_multiple i j : x ^+ expn n i = x -> x ^+ expn n (j * i) = x.
Proof. by move=> period; elim: j => // j IH; rewrite mulSn expnD exprM period. Qed.

Lemma period_divides i : x ^+ expn n i = x -> (d %| i)%N.
Proof.
have [_ period_d least] := periods_roots valid n_zero root_x.
move=> period_i; apply/gcdn_idPl/(whole_divisor d_gt0 (dvdn_gcdl d i)) => q q_prime dvd_q.
apply: contra (least q q_prime dvd_q) => /dvdnP[j ->]; apply/eqP/period_multiple.
have [u v bezout _] := egcdnP i d_gt0.
by rewrite -{1}(period_multiple v period_i) -exprM -expnD -bezout period_multiple.
Qed.

Lemma points_uniq : uniq points.
Proof.
rewrite map_inj_in_uniq ?iota_uniq // => i j; rewrite !mem_iota /=.
suff ordered u v: (v < d)%N -> x ^+ expn n u = x ^+ expn n v -> (v <= u)%N.
  by move=> lt_i lt_j same; apply/anti_leq; rewrite (ordered i j) // (ordered j i).
move=> lt_vd same; have [_ period _] := periods_roots valid n_zero root_x.
rewrite -(leq_add2r (d - v)) (subnKC (ltnW lt_vd)) dvdn_leq ?addn_gt0 ?subn_gt0 ?lt_vd ?orbT //.
by apply: period_divides; rewrite expnD exprM same -exprM -expnD (subnKC (ltnW lt_vd)).
Qed.

Lemma moved : x ^+ n != x.
Proof. by apply/eqP=> /(@period_divides 1); rewrite dvdn1 gtn_eqF ?(periods_d valid). Qed.

Lemma exponent_introspective b i j : b \in 0 :: shifts -> introspective 1 f b (weight a p i j).
Proof.
case/(mapP (s := 0%N :: S))=> s s_in ->.
apply: (introspective_weight char_p _ _ (frobenius_nat char_p s)) => z root_z.
split; first by case: (periods_roots valid n_zero root_z).
case/predU1P: s_in => [-> | s_in]; first by rewrite !addr0.
exact: (periods_congruences valid s_in).
Qed.

Lemma shift_power b i j : b \in shifts -> (x + b) ^+ weight a p i j = x ^+ weight a p i j + b.
Proof. by move/(@mem_behead _ (0 :: shifts))/(exponent_introspective i j)/(_ _ root_x) => []. Qed.

Lemma few_values : at_most (1 * d) (fun i j => x ^+ weight a p i j).
Proof.
apply: (few_roots _ d_gt0 (periods_degree valid) (periods_monic valid)) => // i j.
by case: (exponent_introspective i j (mem_head _ _) root_x).
Qed.

Lemma periods_absurd : False.
Proof.
have [_ period _] := periods_roots valid n_zero root_x.
have x_neq0: x != 0 by apply: contra_neq moved => ->; rewrite expr0n gtn_eqF.
have N_succ: (expn n d).-1.+1 = expn n d by rewrite prednK // expn_gt0 n_gt0.
apply: (@no_proper_prime_factor K x shifts points a p (expn n d).-1 (1 * d) c k w
  (charf_prime char_p) a_gt1 (periods_power valid) _ _ _ (periods_gcd valid n_zero) points_uniq
  _ few_values).
- by rewrite -ltnS N_succ -{1}(expn0 n) ltn_exp2l ?(periods_n valid).
- by apply: (mulfI x_neq0); rewrite -exprS N_succ mulr1.
- by rewrite -(coprime_pexpl _ _ d_gt0) -{1}N_succ coprimeSn.
- move=> b /(shift_power 1 1) by_n; apply: contra_neq moved => vanishes.
  by apply: (addIr b); rewrite -by_n vanishes expr0n gtn_eqF.
- by move=> i j i' j' b b_in same; rewrite !shift_power // same.
- by move=> _ /mapP[i _ ->]; exists (expn n i) => b; rewrite expnMn; apply: shift_power.
by rewrite !size_map size_iota mul1n; apply: periods_bound valid.
Qed.

End Periods.

Theorem periods_prime n d f S c k w :
  periods_conditions n d f S c k w -> Znumtheory.prime (Z.of_nat n).
Proof.
move=> valid; apply: (prime_by_contradiction (periods_n valid)) => a p K def_n a_gt1 char_p.
have [x root_x] := root_exists (ltn0Sn 0) (ltnW (periods_d valid)) (periods_degree valid)
  (periods_monic valid) K.
by rewrite def_n in valid; apply: (periods_absurd valid a_gt1 char_p root_x).
Qed.
