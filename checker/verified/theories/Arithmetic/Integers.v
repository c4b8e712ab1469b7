(** * Small algorithms on integers

    Powers mod n, primes, multiplicative orders, Euler's function and binomials,
    each with the lemma that ties it to the library's notion. *)

From Coq Require Import Zpow_facts.
From AksVerified Require Import Prelude Loops.
From AksVerified Require Conditions.

Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope Z_scope.

Definition is_coprime (a n : Z) : bool := Z.gcd a n =? 1.

Lemma is_coprimeE a n : is_coprime (Z.of_nat a) (Z.of_nat n) = coprime a n.
Proof. by rewrite /is_coprime; lia. Qed.

Definition divides (d m : Z) : bool := m mod d =? 0.

Lemma dividesE d m : divides (Z.of_nat d) (Z.of_nat m) = (d %| m)%N.
Proof. by rewrite /divides -of_nat_mod /dvdn; move: (m %% d)%N => rest; lia. Qed.

(** ** Powers *)

Definition power (base e : Z) : Z :=
  if 0 <? e then ladder (fun x bit => if bit then x * x * base else x * x) base e else 1.

Lemma powerE base e : 0 <= e -> power base e = base ^ e.
Proof.
rewrite /power; case: Z.ltb_spec => [e_pos _|]; last by move/Z.le_antisymm/[apply]->.
apply: (ladder_invariant (P := fun k x => x = base ^ k)); rewrite ?Z.pow_1_r //.
move=> k _ bit k_pos ->; rewrite !Z.pow_add_r; try lia.
by case: bit; rewrite /= ?Z.pow_1_r ?Z.pow_0_r ?Z.mul_1_r.
Qed.

Lemma power_nat base e : power (Z.of_nat base) (Z.of_nat e) = Z.of_nat (base ^ e).
Proof. by rewrite of_nat_exp powerE //; lia. Qed.

(** Whether root^e can be n or less. Ask this before computing root^e. *)
Definition power_may_fit (n root e : Z) : bool := e * Z.log2 root <=? Z.log2 n.

Definition power_mod (n base e : Z) : Z :=
  ladder (fun x bit => (if bit then x * x * base else x * x) mod n) (base mod n) e.

Lemma power_modE n base e : 0 < e -> power_mod n base e = base ^ e mod n.
Proof.
move=> e_pos; apply: (ladder_invariant (P := fun k x => x = base ^ k mod n)) => //.
  by rewrite Z.pow_1_r.
move=> k _ bit k_pos ->; rewrite !Z.pow_add_r; try lia.
case: bit; rewrite /= ?Z.pow_1_r ?Z.pow_0_r ?Z.mul_1_r; last by rewrite -Zmult_mod.
by rewrite -Zmult_mod_idemp_l -Zmult_mod Zmult_mod_idemp_l.
Qed.

(** ** Primes *)

Definition passes_trial_division (q : Z) : bool :=
  all (fun d => (q <=? d) || ~~ divides d q) (range 2 (Z.sqrt q)).

Lemma prime_passes q : prime q -> passes_trial_division (Z.of_nat q).
Proof.
case/primeP=> _ only_trivial; rewrite /passes_trial_division.
rewrite -[Z.sqrt _]Z2Nat.id ?(rangeE 2) ?all_map; last exact: Z.sqrt_nonneg.
apply/allP=> d; rewrite mem_iota /= dividesE => /andP[d_ge2 _].
by case: (d %| q)%N (only_trivial d) => [/(_ isT)|_]; lia.
Qed.

Lemma passing_is_prime q : (1 < q)%N -> passes_trial_division (Z.of_nat q) -> prime q.
Proof.
move=> q_gt1 /allP passes; apply/negPn/primePns => -[|[d [/prime_gt1 d_gt1 d_small d_q]]]; first lia.
have /passes : Z.of_nat d \in range 2 (Z.sqrt (Z.of_nat q)).
  have : Z.of_nat d <= Z.sqrt (Z.of_nat q) by apply/Z.sqrt_le_square; clear -d_small; lia.
  rewrite -[Z.sqrt _]Z2Nat.id ?(rangeE 2); last exact: Z.sqrt_nonneg.
  by move=> below; rewrite map_f // mem_iota; clear -below d_gt1; lia.
by rewrite dividesE d_q orbF; clear -d_gt1 d_small; nia.
Qed.

(** The primes up to [top] that are [wanted]. *)
Definition primes_where (wanted : Z -> bool) (top : Z) : seq Z :=
  [seq q <- range 2 (top - 1) | wanted q && passes_trial_division q].

Lemma in_primes_where (wanted : Z -> bool) top q :
  prime q -> Z.of_nat q <= top -> wanted (Z.of_nat q) ->
  Z.of_nat q \in primes_where wanted top.
Proof.
move=> q_prime q_small is_wanted; have q_gt1 := prime_gt1 q_prime.
rewrite mem_filter is_wanted prime_passes //= -[top - 1]Z2Nat.id; last by lia.
by rewrite (rangeE 2) map_f // mem_iota; lia.
Qed.

(** ** The order of n modulo r *)

(** Walks through n, ..., n^k mod r. It falls to 0, for good, on meeting a 1. *)
Definition order_is_above (n r k : Z) : bool :=
  let base := n mod r in
  let next x := let y := (x * base) mod r in if y =? 1 then 0 else y in
  (k <? r) && (0 <? Z.iter k next 1).

Lemma order_is_above_sound n r k : (1 < r)%N ->
  order_is_above (Z.of_nat n) (Z.of_nat r) (Z.of_nat k) -> Conditions.order_exceeds n r k.
Proof.
move=> r_gt1 /andP[_]; rewrite iterE; set next := fun _ => _.
suff walk : 0 <? iter k next 1 ->
    iter k next 1 = Z.of_nat (n ^ k %% r) /\ Conditions.order_exceeds n r k by case/walk.
elim: k => [_|k IH] /=; first by rewrite expn0 modn_small //; split=> // i; lia.
case: (0 <? iter k next 1) / idP IH => [_ [//|-> below]|fallen _].
  rewrite /next -of_nat_mod -Nat2Z.inj_mul -of_nat_mod modnMm -expnSr.
  case: Z.eqb_spec => // not_one _; split=> // i /andP[i_pos].
  rewrite leq_eqVlt => /orP[/eqP->|i_small]; last by apply: below; rewrite i_pos.
  by rewrite (modn_small r_gt1); apply/eqP => one; rewrite one in not_one.
suff -> : iter k next 1 = 0 by [].
case: k fallen => //= k; rewrite {1 3}/next; case: Z.eqb_spec => // _.
by set x := _ * _; have := Z.mod_pos_bound x (Z.of_nat r); move: (x mod _) => y; lia.
Qed.

(** ** Euler's function *)

Definition phi (r : Z) : Z :=
  foldl (fun total d => if is_coprime r d then total + 1 else total) 0 (range 0 r).

Lemma phiE r : phi (Z.of_nat r) = Z.of_nat (totient r).
Proof.
rewrite /phi (rangeE 0) totient_count_coprime /index_iota subn0.
elim/last_ind: (iota 0 r) => [|s d IH]; first by rewrite big_nil.
rewrite map_rcons foldl_rcons IH is_coprimeE -cats1 big_cat big_seq1 /=.
by case: (coprime r d); lia.
Qed.

(** ** Binomials *)

(** m (m - 1) ... (m - k + 1), as a balanced product. *)
Fixpoint falling (m : Z) (k : positive) : Z :=
  match k with
  | xH => m
  | xO h => falling m h * falling (m - Z.pos h) h
  | xI h => m * (falling (m - 1) h * falling (m - 1 - Z.pos h) h)
  end.

Lemma ffactD m i j : (m ^_ (i + j) = m ^_ i * (m - i) ^_ j)%N.
Proof.
elim: j => [|j IH]; first by rewrite addn0 muln1.
by rewrite addnS !ffactnSr IH subnDA mulnA.
Qed.

Lemma fallingE k m : Z.pos k <= m -> falling m k = Z.of_nat (Z.to_nat m ^_ Pos.to_nat k).
Proof.
elim: k m => [h IH|h IH|] m k_small /=; last by rewrite ffactn1; lia.
- have -> : Pos.to_nat h~1 = (Pos.to_nat h + Pos.to_nat h).+1 by lia.
  rewrite ffactnS ffactD !Nat2Z.inj_mul !IH; try lia.
  by congr (_ * (Z.of_nat (_ ^_ _) * Z.of_nat (_ ^_ _))); lia.
- have -> : Pos.to_nat h~0 = (Pos.to_nat h + Pos.to_nat h)%N by lia.
  rewrite ffactD Nat2Z.inj_mul !IH; try lia.
  by congr (_ * Z.of_nat (_ ^_ _)); lia.
Qed.

Definition choose (m k : Z) : Z :=
  if m <? k then 0 else if k is Z.pos h then falling m h / falling k h else 1.

Lemma chooseE m k : choose (Z.of_nat m) (Z.of_nat k) = Z.of_nat 'C(m, k).
Proof.
rewrite /choose; case: Z.ltb_spec => [k_large|]; first by rewrite bin_small //; lia.
case kE: (Z.of_nat k) => [|h|h] k_small; last by lia.
  by have -> : k = 0%N; [lia | rewrite bin0].
rewrite !fallingE; try lia.
have hE : Pos.to_nat h = k by lia.
by rewrite /= hE Nat2Z.id ffactnn -of_nat_div bin_ffactd.
Qed.
