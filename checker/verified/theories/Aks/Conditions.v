(** * The hypotheses of the four theorems

    Each record lists what docs/format.md asks of one method, less what no
    proof needs (digests, that r is the least, that S is sorted).

    Whatever the format says modulo n is read here in an arbitrary field in
    which n = 0. An identity in (Z/n)[X] / f(X^r) holds there at every root of
    f(X^r), and a unit, such as a number coprime to n, is not 0 there.

    The theorems are [aks_prime] (Original.v), [bernstein_prime] (Bernstein.v),
    [kummer_prime] (Kummer.v) and [periods_prime] (Periods.v). All four rest on
    Core.v, so read that next. docs/theory.md has the same proofs in words. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrint ssrZ.

Set Implicit Arguments.
Unset Strict Implicit.

Local Open Scope ring_scope.

(** The image of an integer in a ring. *)
Definition of_Z (R : ringType) (z : Z) : R := (int_of_Z z)%:~R.

(** The value at y of the polynomial with coefficients f, constant term first. *)
Definition value (R : ringType) (f : seq Z) (y : R) : R :=
  foldr (fun c rest => of_Z R c + y * rest) 0 f.

(** The polynomial y - 1, which makes the modulus X^r - 1. *)
Definition cyclic_f : seq Z := [:: Zneg 1; Zpos 1].

(** (X + a)^n = X^n + a, modulo n and f(X^r). *)
Definition congruence (n r : nat) (f : seq Z) (a : nat) : Prop :=
  forall (K : fieldType) (x : K), n%:R = 0 :> K -> value f (x ^+ r) = 0 ->
  (x + a%:R) ^+ n = x ^+ n + a%:R.

(** The [gcd] step of [bernstein]: differences, products and Fermat's test. *)
Definition bernstein_shifts (n : nat) (S : seq nat) : Prop :=
  forall K : fieldType, n%:R = 0 :> K ->
  [/\ uniq [seq a%:R : K | a <- S],
      forall a b, a \in S -> b \in S -> a%:R * b%:R != 1 :> K
    & forall a, a \in S -> a%:R ^+ n.-1 = 1 :> K].

(** The [gcd] step of [kummer]: shifts and power differences. *)
Definition kummer_shifts (n r : nat) (S : seq nat) : Prop :=
  forall K : fieldType, n%:R = 0 :> K ->
  (forall a, a \in S -> a%:R != 0 :> K) /\ uniq [seq a%:R ^+ r : K | a <- S].

(** The [order] step of [kummer]. The last two parts are what [inverse] shows. *)
Definition kummer_order (n r d : nat) (f : seq Z) : Prop :=
  forall (K : fieldType) (y : K), n%:R = 0 :> K -> value f y = 0 ->
  [/\ value f (y ^+ n) = 0,
      y ^+ (n ^ d - 1) = 1,
      forall i, (0 < i < d)%N -> y ^+ (n ^ i) != y
    & forall q, prime q -> (q %| r)%N -> y ^+ ((n ^ d - 1) %/ q) != 1].

(** The [gcd] step of [periods]: differences. *)
Definition periods_shifts (n : nat) (S : seq nat) : Prop :=
  forall K : fieldType, n%:R = 0 :> K -> uniq [seq a%:R : K | a <- S].

(** The [order] step of [periods]. The last part is what [inverse] shows. *)
Definition periods_order (n d : nat) (f : seq Z) : Prop :=
  forall (K : fieldType) (x : K), n%:R = 0 :> K -> value f x = 0 ->
  [/\ value f (x ^+ n) = 0,
      x ^+ (n ^ d) = x
    & forall q, prime q -> (q %| d)%N -> x ^+ (n ^ (d %/ q)) != x].

Local Close Scope ring_scope.
Local Open Scope nat_scope.

Definition no_perfect_power (n : nat) : Prop :=
  forall root e, prime e -> root ^ e <> n.

(** The order of n modulo r is more than k. *)
Definition order_exceeds (n r k : nat) : Prop :=
  forall i, 0 < i <= k -> n ^ i != 1 %[mod r].

(** The number of fractions that the counting argument tells apart. *)
Definition fraction_count (m t c k : nat) : nat :=
  'C(m, k) * 'C(c, k) * 'C(m - k + (t - 1 - c), t - 1 - c).

Definition counting_bound (n m t g c k w : nat) : Prop :=
  [/\ g <= 3 * w ^ 2, c < t & n ^ w <= fraction_count m t c k].

(** L / D is any upper bound on lg n, and S = 1..s with s at least
    floor (sqrt (phi r) * L / D). If n <= r, no congruence is needed. *)
Record aks_conditions (n r L D s : nat) : Prop := {
  aks_n : 1 < n;
  aks_power : no_perfect_power n;
  aks_r : 1 < r;
  aks_coprime : coprime n r;
  aks_D : 0 < D;
  aks_log : n ^ D <= 2 ^ L;
  aks_order : order_exceeds n r (L ^ 2 %/ D ^ 2);
  aks_range : forall a, 1 < a -> a <= r -> a < n -> coprime a n;
  aks_count : r < n -> totient r * L ^ 2 < (s.+1 * D) ^ 2;
  aks_congruences : forall a, 0 < a <= s -> congruence n r cyclic_f a
}.

Record bernstein_conditions (n r : nat) (S : seq nat) (c k w : nat) : Prop := {
  bernstein_n : 1 < n;
  bernstein_power : no_perfect_power n;
  bernstein_r : 2 < r;
  bernstein_coprime : coprime n r;
  bernstein_order : order_exceeds n r (r - 2);
  bernstein_bound : counting_bound n (2 * size S) (r - 1) (r - 1) c k w;
  bernstein_gcd : bernstein_shifts n S;
  bernstein_congruences : forall a, a \in S -> congruence n r cyclic_f a
}.

Record kummer_conditions (n r d : nat) (f : seq Z) (S : seq nat) (c k w : nat)
  : Prop := {
  kummer_n : 1 < n;
  kummer_power : no_perfect_power n;
  kummer_r : 1 < r;
  kummer_d : 0 < d;
  kummer_degree : size f = d.+1;
  kummer_monic : last Z0 f = Zpos 1;
  kummer_divides : r %| n ^ d - 1;
  kummer_roots : kummer_order n r d f;
  kummer_bound : counting_bound n (r * size S) r (r * d) c k w;
  kummer_gcd : kummer_shifts n r S;
  kummer_congruences : forall a, a \in S -> congruence n r f a
}.

Record periods_conditions (n d : nat) (f : seq Z) (S : seq nat) (c k w : nat) : Prop := {
  periods_n : 1 < n;
  periods_power : no_perfect_power n;
  periods_d : 1 < d;
  periods_degree : size f = d.+1;
  periods_monic : last Z0 f = Zpos 1;
  periods_roots : periods_order n d f;
  periods_bound : counting_bound n (size S) d d c k w;
  periods_gcd : periods_shifts n S;
  periods_congruences : forall a, a \in S -> congruence n 1 f a
}.
