(** * The step [order]

    For [aks] and [bernstein] it walks through the powers of n mod r. For
    [kummer] and [periods] it computes in (Z/n)[X] / f(X), and each identity
    there holds at every root y of f in a field where n = 0. A product with an
    inverse has no factor that is 0. *)

From AksVerified Require Import Prelude Loops Integers Polynomial Quotient Dense.

Import GRing.Theory.
Delimit Scope Z_scope with Z.
Local Open Scope Z_scope.

Definition has_order_above (n r k : Z) : bool :=
  [&& 1 <? r, is_coprime n r & order_is_above n r k].

Lemma has_order_above_sound n r k : has_order_above (Z.of_nat n) (Z.of_nat r) (Z.of_nat k) ->
  [/\ (1 < r)%N, coprime n r & order_exceeds n r k].
Proof.
case/and3P=> r_large; have r_gt1 : (1 < r)%N by lia.
by rewrite is_coprimeE => n_coprime /(order_is_above_sound r_gt1).
Qed.

Definition X : seq Z := [:: 0; 1].

Definition prime_factors (m : Z) : seq Z := primes_where (fun q => divides q m) m.

(** Whether f(X^n) = 0. *)
Definition keeps_roots (R : ring) (f : seq Z) : bool :=
  equal R (compose R f (x_power R (ring_n R))) [::].

Definition inverts (R : ring) (inverse : seq Z) (factors : seq (seq Z)) : bool :=
  equal R (foldr (times R) inverse factors) [:: 1].

(** [top] is n^d - 1. *)
Definition kummer_roots_hold (n r : Z) (f inverse : seq Z) (top : Z) : bool :=
  let R := ring_of n f in
  [&& keeps_roots R f, equal R (x_power R top) [:: 1]
    & inverts R inverse ([seq sub (x_power R (power n i)) X | i <- range 1 (degree f - 1)] ++
                         [seq sub (x_power R (top / q)) [:: 1] | q <- prime_factors r])].

Definition kummer_order_holds (n r : Z) (f inverse : seq Z) : bool :=
  let top := power n (degree f) - 1 in
  [&& 1 <? r, 0 <? degree f, is_monic f, divides r top & kummer_roots_hold n r f inverse top].

Definition periods_roots_hold (n d : Z) (f inverse : seq Z) : bool :=
  let R := ring_of n f in
  [&& keeps_roots R f, equal R (x_power R (power n d)) X
    & inverts R inverse [seq sub (x_power R (power n (d / q))) X | q <- prime_factors d]].

Definition periods_order_holds (n : Z) (f inverse : seq Z) : bool :=
  let d := degree f in
  [&& 1 <? d, is_monic f, length inverse =? d & periods_roots_hold n d f inverse].

Lemma in_prime_factors m q : (0 < m)%N -> prime q -> (q %| m)%N ->
  Z.of_nat q \in prime_factors (Z.of_nat m).
Proof.
move=> m_pos q_prime q_m.
by apply: in_primes_where; rewrite ?dividesE //; apply/inj_le/leP/dvdn_leq.
Qed.

Local Open Scope ring_scope.

Section AtRoot.

Context {K : fieldType} {n : nat} {f : seq Z} {y : K}.
Hypotheses (n_pos : (0 < n)%N) (n_is_0 : n%:R = 0 :> K).
Hypotheses (f_monic : is_monic f) (y_root : value f y = 0).

Let R := ring_of (Z.of_nat n) f.

Lemma value_X : value X y = y.
Proof. by rewrite value_cons value_const add0r mulr1. Qed.

Lemma keeps_roots_sound : keeps_roots R f -> value f (y ^+ n) = 0.
Proof. by move/(value_equal y n_is_0); rewrite value_compose // value_x_power. Qed.

Lemma inverts_sound {inverse factors} :
  inverts R inverse factors -> all (fun p => value p y != 0) factors.
Proof.
move/(value_equal y n_is_0); rewrite value_const => one.
have {one} : value (foldr (times R) inverse factors) y != 0 by rewrite one oner_neq0.
by elim: factors => //= p rest IH; rewrite value_times // mulf_eq0 => /norP[-> /IH].
Qed.

End AtRoot.

Lemma kummer_roots_sound n r d f inverse :
  (0 < n)%N -> (0 < r)%N -> is_monic f -> degree f = Z.of_nat d.+1 ->
  kummer_roots_hold (Z.of_nat n) (Z.of_nat r) f inverse (Z.of_nat (n ^ d.+1 - 1)) ->
  kummer_order n r d.+1 f.
Proof.
move=> n_pos r_pos f_monic dE /and3P[conjugate cycle units] K y n_is_0 y_root.
have powers := value_x_power n_pos n_is_0 f_monic y_root.
move/(inverts_sound n_pos n_is_0 f_monic y_root): units.
rewrite all_cat !all_map => /andP[/allP distinct /allP primitive]; split.
- exact: keeps_roots_sound conjugate.
- by rewrite -powers (value_equal y n_is_0 cycle) value_const.
- move=> i i_range; have /distinct : Z.of_nat i \in range 1 (degree f - 1).
    have -> : (degree f - 1)%Z = Z.of_nat d by lia.
    by rewrite (rangeE 1) map_f // mem_iota.
  by rewrite inE value_sub power_nat powers value_X subr_eq0.
- move=> q q_prime /(in_prime_factors _ _ r_pos q_prime)/primitive.
  by rewrite inE value_sub -of_nat_div powers value_const subr_eq0.
Qed.

Theorem kummer_order_sound n r f inverse : (0 < n)%N ->
  kummer_order_holds (Z.of_nat n) (Z.of_nat r) f inverse ->
  exists2 d, degree f = Z.of_nat d &
  [/\ (1 < r)%N, (0 < d)%N, is_monic f, (r %| n ^ d - 1)%N & kummer_order n r d f].
Proof.
move=> n_pos /and5P[r_large /positiveP[[//|d] dE _] f_monic]; have r_gt1 : (1 < r)%N by lia.
have -> : (power (Z.of_nat n) (degree f) - 1)%Z = Z.of_nat (n ^ d.+1 - 1).
  by rewrite dE power_nat Nat2Z.inj_sub //; apply/leP; rewrite expn_gt0 n_pos.
rewrite dividesE => r_divides /kummer_roots_sound roots.
by exists d.+1 => //; split=> //; apply: roots => //; apply: ltnW.
Qed.

Theorem periods_order_sound n f inverse : (0 < n)%N ->
  periods_order_holds (Z.of_nat n) f inverse ->
  exists2 d, degree f = Z.of_nat d & [/\ (1 < d)%N, is_monic f & periods_order n d f].
Proof.
move=> n_pos /and4P[d_large f_monic _].
have /positiveP[d dE d_pos] : (0 <? degree f)%Z by clear -d_large; lia.
rewrite dE => /and3P[conjugate cycle units]; exists d => //.
split=> // [|K y n_is_0 y_root]; first by clear -d_large dE; lia.
have powers := value_x_power n_pos n_is_0 f_monic y_root; split.
- exact: keeps_roots_sound conjugate.
- by rewrite -powers -power_nat (value_equal y n_is_0 cycle) value_X.
- move/(inverts_sound n_pos n_is_0 f_monic y_root): units; rewrite all_map => /allP moved.
  move=> q q_prime /(in_prime_factors _ _ d_pos q_prime)/moved.
  by rewrite inE value_sub -of_nat_div power_nat powers value_X subr_eq0.
Qed.
