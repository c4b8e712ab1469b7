(** * The four AKS methods

    Each runs its steps in the order of docs/format.md. The lemmas of Steps/ turn
    each test into one of the conditions in Aks/Conditions.v, and the method's
    theorem in Aks/ concludes that n is prime. *)

From AksVerified Require Import Prelude Loops Integers Logarithm Conditions Quotient Dense Statement.
From AksVerified Require Import PerfectPower Order Bound Gcd.
From AksVerified Require Original Bernstein Kummer Periods.

Local Open Scope Z_scope.

(** A notation, so that nothing runs after a step has failed. *)
Notation "'require' step 'by' test ; rest" := (if test then rest else Invalid step)
  (at level 200, step at level 0, test at level 100, right associativity).

Lemma requireP {step} {test : bool} {rest} :
  (require step by test; rest) = Proved -> test /\ rest = Proved.
Proof. by case: test. Qed.

Definition check_congruences (n r : Z) (f shifts : seq Z) : outcome :=
  require Congruences by all (congruence_holds n r f) shifts;
  Proved.

(** L / D is lg n, rounded up in the last of some bits(n) + 128 binary places. *)
Definition check_aks (n r : Z) (shifts : seq Z) : outcome :=
  let places := Z.log2 n + 128 in
  let L := scaled_log n places in
  let D := power 2 places in
  require Order by has_order_above n r (power L 2 / power D 2);
  require Bound by count_holds n r L D shifts;
  require Gcd by range_is_coprime n r;
  check_congruences n r cyclic_f shifts.

Definition check_bernstein (n r c k w : Z) (shifts : seq Z) : outcome :=
  require Order by (2 <? r) && has_order_above n r (r - 2);
  require Bound by counting_holds n (2 * length shifts) (r - 1) (r - 1) c k w;
  require Gcd by bernstein_shifts_hold n shifts;
  check_congruences n r cyclic_f shifts.

Definition check_kummer (n r : Z) (f inverse : seq Z) (c k w : Z) (shifts : seq Z) : outcome :=
  require Order by kummer_order_holds n r f inverse;
  require Bound by counting_holds n (r * length shifts) r (r * degree f) c k w;
  require Gcd by kummer_shifts_hold n r shifts;
  check_congruences n r f shifts.

Definition check_periods (n : Z) (f inverse : seq Z) (c k w : Z) (shifts : seq Z) : outcome :=
  require Order by periods_order_holds n f inverse;
  require Bound by counting_holds n (length shifts) (degree f) (degree f) c k w;
  require Gcd by differences_are_coprime n shifts;
  require Congruences by dense_congruences_hold n f shifts;
  Proved.

Definition check_proof (n : Z) (why : proof) : outcome :=
  let '(Proof roots how shifts) := why in
  require PerfectPower by (1 <? n) && roots_hold n roots;
  require Bound by all (Z.leb 0) shifts;
  match how with
  | Aks r => check_aks n r shifts
  | Bernstein r c k w => check_bernstein n r c k w shifts
  | Kummer r f inverse c k w => check_kummer n r f inverse c k w shifts
  | Periods f inverse c k w => check_periods n f inverse c k w shifts
  end.

Section Sound.

Variables (n : nat) (S : seq nat).
Hypotheses (n_gt1 : (1 < n)%N) (no_root : no_perfect_power n).

Let n_pos : (0 < n)%N := ltnW n_gt1.

Lemma congruences_sound r f : is_monic f ->
  check_congruences (Z.of_nat n) (Z.of_nat r) f (map Z.of_nat S) = Proved ->
  forall a, a \in S -> congruence n r f a.
Proof.
move=> f_monic /requireP[/allP hold _] a /(map_f Z.of_nat)/hold.
exact: congruence_holds_sound.
Qed.

Lemma aks_sound r :
  check_aks (Z.of_nat n) r (map Z.of_nat S) = Proved -> Znumtheory.prime (Z.of_nat n).
Proof.
rewrite /check_aks.
have /naturalP[places ->] : 0 <=? Z.log2 (Z.of_nat n) + 128.
  by have := Z.log2_nonneg (Z.of_nat n); lia.
have [||/Z_of_nat_complete[L ->]] := scaled_log_sound (Z.of_nat n) (Z.of_nat places); try lia.
rewrite (power_nat 2) -(of_nat_exp 2 places) -(of_nat_exp 2 L) -of_nat_exp => /Nat2Z.inj_le/leP log.
case/requireP=> order; have /naturalP[r' rE] : 0 <=? r by case/andP: order => + _; clear; lia.
move: order; rewrite {r}rE !(power_nat _ 2) -of_nat_div.
case/has_order_above_sound=> r_gt1 n_coprime order /requireP[/count_sound[SE enough]].
case/requireP=> /range_sound coprimes /congruences_sound-/(_ isT) congruences.
apply: (@Original.aks_prime n r' L (2 ^ places) (size S)); split; rewrite ?expn_gt0 //.
by move=> a a_range; apply: congruences; rewrite SE mem_iota.
Qed.

Lemma bernstein_sound r c k w :
  check_bernstein (Z.of_nat n) r c k w (map Z.of_nat S) = Proved -> Znumtheory.prime (Z.of_nat n).
Proof.
case/requireP=> /andP[r_large]; have /naturalP[r' rE] : 0 <=? r by lia.
have -> : r - 2 = Z.of_nat (r' - 2) by lia.
have -> : r - 1 = Z.of_nat (r' - 1) by lia.
have r_gt2 : (2 < r')%N by lia.
rewrite rE lengthE size_map -(Nat2Z.inj_mul 2) => /has_order_above_sound[_ n_coprime order].
case/requireP=> /(counting_sound _ _ _ _ _ _ _ n_pos) bound.
case/requireP=> /(bernstein_shifts_sound _ _ n_gt1) coprimes /congruences_sound-/(_ isT) congruences.
by apply: Bernstein.bernstein_prime; split; eassumption.
Qed.

Lemma kummer_sound r f inverse c k w :
  check_kummer (Z.of_nat n) r f inverse c k w (map Z.of_nat S) = Proved ->
  Znumtheory.prime (Z.of_nat n).
Proof.
case/requireP=> order; have /naturalP[r' rE] : 0 <=? r by case/andP: order => + _; clear; lia.
move: order; rewrite {r}rE => /(kummer_order_sound _ _ _ _ n_pos)[d dE].
case=> r_gt1 d_pos f_monic r_divides roots; rewrite dE lengthE size_map -!Nat2Z.inj_mul.
case/requireP=> /(counting_sound _ _ _ _ _ _ _ n_pos) bound.
case/requireP=> /(kummer_shifts_sound _ _ _ (ltnW r_gt1)) coprimes.
move/(congruences_sound _ _ f_monic) => congruences.
have f_size : size f = d.+1 by move: dE; rewrite /degree lengthE; clear; lia.
by move/Z.eqb_eq: f_monic => f_monic; apply: Kummer.kummer_prime; split; eassumption.
Qed.

Lemma periods_sound f inverse c k w :
  check_periods (Z.of_nat n) f inverse c k w (map Z.of_nat S) = Proved ->
  Znumtheory.prime (Z.of_nat n).
Proof.
case/requireP=> /(periods_order_sound _ _ _ n_pos)[d dE [d_gt1 f_monic roots]].
rewrite dE lengthE size_map => /requireP[/(counting_sound _ _ _ _ _ _ _ n_pos) bound].
case/requireP=> /periods_shifts_sound coprimes.
case/requireP=> /(dense_congruences_sound n_pos f_monic) congruences _.
have f_size : size f = d.+1 by move: dE; rewrite /degree lengthE; clear; lia.
by move/Z.eqb_eq: f_monic => f_monic; apply: Periods.periods_prime; split; eassumption.
Qed.

End Sound.

Theorem proof_sound n why : check_proof n why = Proved -> Znumtheory.prime n.
Proof.
case: why => roots how shifts /requireP[/andP[n_large]].
have /naturalP[m nE] : 0 <=? n by lia.
have m_gt1 : (1 < m)%N by lia.
rewrite nE => /(roots_sound _ _ m_gt1) no_root /requireP[/naturalsP[S ->]].
by case: how; [apply: aks_sound | apply: bernstein_sound | apply: kummer_sound | apply: periods_sound].
Qed.
