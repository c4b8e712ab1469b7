(** * The method [kummer]

    Plan. Let x be a root of f(X^r), and zeta = x^(n^d - 1). The [order] step
    gives zeta the order r ([zeta_primitive]). The shifts are the r * s numbers
    s * zeta^j. Since x / zeta^j is a root too, every exponent u satisfies
    (x + s * zeta^j)^u = x^u + s * zeta^(j * u) ([shift_power]). For Core.v:
    - (A) x^u is one of the r * d roots of f(X^r), and it determines zeta^u;
    - (B) the power n^d fixes zeta and multiplies x by it, so the r points
      zeta^j * x are reached. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrint poly.
From AksVerified.Aks Require Import Conditions Lattice Group Core Introspective Roots.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Lemma uniq_map_inj (T U : eqType) (h : T -> U) s : uniq (map h s) -> {in s &, injective h}.
Proof.
move=> distinct u v u_in v_in same; rewrite -(nth_index u u_in) -(nth_index u v_in).
congr nth; apply/eqP; rewrite -(nth_uniq (h u) _ _ distinct) ?size_map ?index_mem //.
by rewrite !(nth_map u) ?index_mem // !nth_index // same.
Qed.

Section Kummer.

Variables (a p r d : nat) (f : seq Z) (S : seq nat) (c k w : nat).
Let n := (a * p)%N.
Hypothesis valid : kummer_conditions n r d f S c k w.

Variables (K : fieldType) (x : K).
Hypotheses (a_gt1 : (1 < a)%N) (char_p : p \in [char K]) (root_x : is_root r f x).

Let n_zero : n%:R = 0 :> K := char_multiple a char_p.
Let r_gt0 : (0 < r)%N := ltnW (kummer_r valid).
Let N := (expn n d - 1)%N.
Let zeta := x ^+ N.

Lemma N_gt0 : (0 < N)%N.
Proof. by rewrite subn_gt0 -{1}(expn0 n) ltn_exp2l ?(kummer_n valid) ?(kummer_d valid). Qed.

Lemma N_succ : expn n d = N.+1.
Proof. by rewrite /N subn1 prednK // expn_gt0 (ltnW (kummer_n valid)). Qed.

Lemma zeta_primitive : r.-primitive_root zeta.
Proof.
have [_ unity _ full] := kummer_roots valid n_zero root_x.
apply: primitive_by_primes => // [|q q_prime dvd_q]; first by rewrite exprAC.
have := full q q_prime dvd_q.
by rewrite -!exprM !muln_divA 1?mulnC // (dvdn_trans dvd_q (kummer_divides valid)).
Qed.

Lemma zeta_unity j : zeta ^+ j ^+ r = 1.
Proof. by rewrite exprAC (prim_expr_order zeta_primitive) expr1n. Qed.

Lemma zeta_neq0 j : zeta ^+ j != 0.
Proof.
by apply: contra_eq_neq (zeta_unity j) => ->; rewrite expr0n gtn_eqF // eq_sym oner_neq0.
Qed.

Lemma x_neq0 : x != 0.
Proof. by have := zeta_neq0 1; rewrite expr1 expf_eq0 N_gt0. Qed.

Lemma zeta_inj i j : (i < r)%N -> (j < r)%N -> zeta ^+ i = zeta ^+ j -> i = j.
Proof. by move=> ? ? /eqP; rewrite (eq_prim_root_expr zeta_primitive) !modn_small // => /eqP. Qed.

Lemma zeta_fixed j : zeta ^+ j ^+ expn n d = zeta ^+ j.
Proof.
rewrite N_succ exprS -(divnK (kummer_divides valid : (r %| N)%N)) mulnC exprM.
by rewrite zeta_unity expr1n mulr1.
Qed.

Lemma n_introspective s : s = 0%N \/ s \in S -> introspective r f (s%:R : K) n.
Proof.
move=> s_in z root_z; split.
  by rewrite /is_root exprAC; case: (kummer_roots valid n_zero root_z).
case: s_in => [-> | s_in]; first by rewrite !addr0.
exact: (kummer_congruences valid s_in).
Qed.

Lemma exponent_introspective s i j :
  s = 0%N \/ s \in S -> introspective r f (s%:R : K) (weight a p i j).
Proof. by move/n_introspective; apply/introspective_weight/frobenius_nat. Qed.

Lemma shift_power b u j : introspective r f b u ->
  (x + b * zeta ^+ j) ^+ u = x ^+ u + b * zeta ^+ j ^+ u.
Proof.
case/(_ (x / zeta ^+ j)) => [|_]; first by rewrite /is_root expr_div_n zeta_unity divr1.
move/(congr1 ( *%R^~ (zeta ^+ j ^+ u))).
by rewrite mulrDl -!exprMn mulrDl divfK ?zeta_neq0.
Qed.

Let shifts := [seq s%:R * zeta ^+ j | j <- iota 0 r, s <- S].
Let points := [seq zeta ^+ j * x | j <- iota 0 r].

Lemma shifts_uniq : uniq shifts.
Proof.
have [nonzero distinct] := kummer_gcd valid n_zero.
rewrite allpairs_uniq ?iota_uniq ?(map_uniq distinct) //.
move=> _ _ /allpairsP[[j s] /= [j_in s_in ->]] /allpairsP[[j' s'] /= [j'_in s'_in ->]] /= same.
have def_s: s = s'.
  apply: (uniq_map_inj distinct) => //=.
  by move/(congr1 (fun z => z ^+ r)): same; rewrite !(exprMn r) !zeta_unity !mulr1.
rewrite -def_s in same *; rewrite !mem_iota in j_in j'_in.
by rewrite (zeta_inj j_in j'_in (mulfI (nonzero _ s_in) same)).
Qed.

Lemma points_uniq : uniq points.
Proof.
rewrite map_inj_in_uniq ?iota_uniq // => i j; rewrite !mem_iota => i_in j_in.
by move/(mulIf x_neq0); apply: zeta_inj.
Qed.

Lemma shift_steps b i : b \in shifts -> (x + b) ^+ expn (expn n d) i = zeta ^+ i * x + b.
Proof.
case/allpairsP=> -[j s] /= [_ s_in ->].
rewrite shift_power; last by do 2!apply: introspectiveX; apply: n_introspective; right.
congr (_ + _ * _); elim: i => [|i IH]; rewrite ?mul1r // expnSr exprM IH ?zeta_fixed //.
by rewrite (exprMn (expn n d)) zeta_fixed N_succ exprS [x * _]mulrC mulrA -exprSr.
Qed.

Lemma shift_nonzero b : b \in shifts -> x + b != 0.
Proof.
move/(shift_steps 1)=> step; apply/eqP=> vanishes.
move: step; rewrite vanishes expn1 N_succ expr0n mulr0n -vanishes -{1}[x]mul1r.
by move/addIr/(mulIf x_neq0)/(zeta_inj r_gt0 (kummer_r valid)).
Qed.

Lemma few_values : at_most (r * d) (fun i j => x ^+ weight a p i j).
Proof.
apply: (few_roots r_gt0 (kummer_d valid) (kummer_degree valid) (kummer_monic valid)) => i j.
by case: (exponent_introspective i j (or_introl erefl) root_x).
Qed.

Lemma determined i j i' j' b : b \in shifts ->
  x ^+ weight a p i j = x ^+ weight a p i' j' ->
  (x + b) ^+ weight a p i j = (x + b) ^+ weight a p i' j'.
Proof.
case/allpairsP=> -[l s] /= [_ s_in ->] same.
rewrite !shift_power; try by apply: exponent_introspective; right.
by rewrite /zeta -(exprM x N) !(exprAC x (N * l)) same.
Qed.

Lemma kummer_absurd : False.
Proof.
apply: (@no_proper_prime_factor K x shifts points a p (N * r) (r * d) c k w
  (charf_prime char_p) a_gt1 (kummer_power valid) _ _ _ shifts_uniq points_uniq
  shift_nonzero few_values determined).
- by rewrite muln_gt0 N_gt0.
- by rewrite exprM (prim_expr_order zeta_primitive).
- have coprime_N: coprime n N by rewrite -(coprime_pexpl _ _ (kummer_d valid)) N_succ coprimeSn.
  by rewrite coprimeMr coprime_N (coprime_dvdr (kummer_divides valid)).
- by move=> _ /mapP[i _ ->]; exists (expn (expn n d) i) => b; apply: shift_steps.
by rewrite size_allpairs size_map size_iota; apply: kummer_bound valid.
Qed.

End Kummer.

Theorem kummer_prime n r d f S c k w :
  kummer_conditions n r d f S c k w -> Znumtheory.prime (Z.of_nat n).
Proof.
move=> valid; apply: (prime_by_contradiction (kummer_n valid)) => a p K def_n a_gt1 char_p.
have [x root_x] := root_exists (ltnW (kummer_r valid)) (kummer_d valid) (kummer_degree valid)
  (kummer_monic valid) K.
by rewrite def_n in valid; apply: (kummer_absurd valid a_gt1 char_p root_x).
Qed.
