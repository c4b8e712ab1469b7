(** * The step [gcd]

    Each member of each family is tested by itself. A number that is coprime to
    n is not 0 in a field where n = 0. *)

From AksVerified Require Import Prelude Loops Integers Polynomial.

Import GRing.Theory.
Delimit Scope Z_scope with Z.
Local Open Scope Z_scope.

Definition range_is_coprime (n r : Z) : bool :=
  all (fun a => is_coprime a n) (range 2 (Z.min r (n - 1) - 1)).

Definition differences_are_coprime (n : Z) : seq Z -> bool :=
  pairwise (fun a b => is_coprime (b - a) n).

Definition bernstein_shifts_hold (n : Z) (shifts : seq Z) : bool :=
  [&& differences_are_coprime n shifts,
      all (fun a => all (fun b => (b <? a) || is_coprime (a * b - 1) n) shifts) shifts
    & all (fun a => power_mod n a (n - 1) =? 1) shifts].

Definition kummer_shifts_hold (n r : Z) (shifts : seq Z) : bool :=
  all (fun a => is_coprime a n) shifts &&
  differences_are_coprime n [seq power_mod n a r | a <- shifts].

Theorem range_sound n r : range_is_coprime (Z.of_nat n) (Z.of_nat r) ->
  forall a, (1 < a -> a <= r -> a < n -> coprime a n)%N.
Proof.
move=> /allP coprimes a a_gt1 a_le_r a_lt_n; rewrite -is_coprimeE; apply: coprimes.
have -> : Z.min (Z.of_nat r) (Z.of_nat n - 1) - 1 = Z.of_nat (minn r n.-1).-1 by lia.
by rewrite (rangeE 2) map_f // mem_iota; lia.
Qed.

Local Open Scope ring_scope.

Section Field.

Context {K : fieldType} {n : nat} (n_is_0 : n%:R = 0 :> K).

Lemma of_Z_distinct a b : is_coprime (a - b)%Z (Z.of_nat n) -> of_Z K a != of_Z K b.
Proof. by move/(of_Z_coprime n_is_0); rewrite of_ZB subr_eq0. Qed.

Lemma differences_sound s : differences_are_coprime (Z.of_nat n) s -> uniq (map (of_Z K) s).
Proof.
rewrite uniq_pairwise pairwise_map; apply: sub_pairwise => a b /of_Z_distinct.
by rewrite eq_sym.
Qed.

Lemma of_Z_power_mod a e : (0 < e)%N ->
  of_Z K (power_mod (Z.of_nat n) (Z.of_nat a) (Z.of_nat e)) = a%:R ^+ e.
Proof.
move=> e_pos; rewrite power_modE; last by lia.
by rewrite of_Z_mod // -of_nat_exp of_Z_nat natrX.
Qed.

End Field.

Theorem periods_shifts_sound n S :
  differences_are_coprime (Z.of_nat n) (map Z.of_nat S) -> periods_shifts n S.
Proof.
move=> differences K n_is_0; move/(differences_sound n_is_0): differences.
by rewrite -map_comp (eq_map (of_Z_nat K)).
Qed.

Theorem bernstein_shifts_sound n S : (1 < n)%N ->
  bernstein_shifts_hold (Z.of_nat n) (map Z.of_nat S) -> bernstein_shifts n S.
Proof.
move=> n_gt1 /and3P[differences /allP products /allP fermat] K n_is_0; split.
- exact: periods_shifts_sound differences K n_is_0.
- move=> a b; wlog a_le_b : a b / (a <= b)%N => [ordered a_in b_in|].
    by case/orP: (leq_total a b) => /ordered; [|rewrite mulrC]; apply.
  move=> /(map_f Z.of_nat)/products/allP products_of_a /(map_f Z.of_nat)/products_of_a.
  case/orP=> [|/(of_Z_distinct n_is_0)]; first by clear -a_le_b; lia.
  by rewrite of_ZM !of_Z_nat.
- move=> a /(map_f Z.of_nat)/fermat/Z.eqb_eq.
  have -> : (Z.of_nat n - 1)%Z = Z.of_nat n.-1 by lia.
  by move/(congr1 (of_Z K)); rewrite of_Z_power_mod //; lia.
Qed.

Theorem kummer_shifts_sound n r S : (0 < r)%N ->
  kummer_shifts_hold (Z.of_nat n) (Z.of_nat r) (map Z.of_nat S) -> kummer_shifts n r S.
Proof.
move=> r_pos /andP[/allP shifts differences] K n_is_0; split.
  by move=> a /(map_f Z.of_nat)/shifts/(of_Z_coprime n_is_0); rewrite of_Z_nat.
move/(differences_sound n_is_0): differences; rewrite -!map_comp.
by congr (uniq _); apply: eq_map => a; apply: of_Z_power_mod.
Qed.
