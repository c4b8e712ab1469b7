(** * The step [witness]

    A root or a factor gives a proper divisor. For a strong witness, the powers
    base^(2^i u) mod a prime never reach 1, since the only square roots of 1 are
    1 and -1; but Fermat's theorem says that the last of them is 1. A failed
    congruence is the subject of Ring/Frobenius.v. *)

From AksVerified Require Import Prelude Integers Fermat Primes Quotient Frobenius Statement.
From Coq Require Import Znumtheory.

Local Open Scope Z_scope.

Definition is_factor (n d : Z) : bool := [&& 1 <? d, d <? n & divides d n].

Definition is_root (n root e : Z) : bool :=
  [&& 1 <? root, 1 <? e, power_may_fit n root e & power root e =? n].

(** With e = 2^t u: base^e mod n, unless base^u is 1 or a power on the way is -1. *)
Fixpoint strong_chain (n base : Z) (e : positive) : option Z :=
  if e is xO half then
    obind (fun x => if x =? n - 1 then None else Some ((x * x) mod n)) (strong_chain n base half)
  else let x := power_mod n base (Z.pos e) in if x =? 1 then None else Some x.

Definition is_strong_witness (n base : Z) : bool :=
  [&& 0 <? base, base <? n & isSome (strong_chain n base (Z.to_pos (n - 1)))].

Definition witness_holds (n : Z) (why : witness) : bool :=
  (1 <? n) &&
  match why with
  | Power root e => is_root n root e
  | Factor d => is_factor n d
  | Strong base => is_strong_witness n base
  | Congruence r f a =>
      [&& 0 <? r, 0 <? a, 0 <? degree f, is_monic f & congruence_fails n r f a]
  end.

Lemma proper_divisor n d : 1 < d < n -> (d | n) -> ~ prime n.
Proof. by move=> d_range d_n /prime_divisors/(_ _ d_n); lia. Qed.

Lemma factor_sound n d : is_factor n d -> ~ prime n.
Proof.
case/and3P=> d_gt1 d_small /Z.eqb_eq/Zmod_divide d_n.
by apply: (proper_divisor n d); [|apply: d_n]; lia.
Qed.

Lemma root_sound n root e : is_root n root e -> ~ prime n.
Proof.
case/and4P=> /Z.ltb_lt root_gt1 /Z.ltb_lt e_gt1 _ /Z.eqb_eq<-; rewrite powerE; last by lia.
apply: (proper_divisor _ root); last by apply: Zpow_facts.Zpower_divide; lia.
by split=> //; rewrite -{1}(Z.pow_1_r root); apply: Z.pow_lt_mono_r => //; lia.
Qed.

Lemma square_roots_of_1 p x : prime p -> 0 <= x < p -> (x * x) mod p = 1 -> x = 1 \/ x = p - 1.
Proof.
move=> p_prime x_range /Zmod_divide_minus.
have -> : x * x - 1 = (x - 1) * (x + 1) by lia.
have p_ge2 := prime_ge_2 _ p_prime; have p_pos : 0 < p by lia.
case/(_ p_pos)/(prime_mult _ p_prime) => [][k multiple].
- by have : k = 0; [nia | lia].
- by have : k = 1; [nia | lia].
Qed.

Lemma strong_chain_avoids_1 p base e x : prime p ->
  strong_chain p base e = Some x -> x = base ^ Z.pos e mod p /\ x <> 1.
Proof.
move=> p_prime; have p_pos : 0 < p by case: p_prime; lia.
elim: e x => [half _|half IH|] x /=; try by case: Z.eqb_spec => // + [<-]; rewrite power_modE.
case: strong_chain IH => //= y /(_ y erefl)[yE y_not_1].
case: Z.eqb_spec => // y_not_minus_1 [<-]; split.
  by rewrite yE -Zmult_mod -Z.pow_add_r // Z.add_diag.
by case/square_roots_of_1=> //; rewrite yE; apply: Z.mod_pos_bound.
Qed.

Lemma strong_sound n base : is_strong_witness n base -> ~ prime n.
Proof.
case/and3P=> /Z.ltb_lt base_pos /Z.ltb_lt base_small + n_prime.
case chain: strong_chain => [x|] // _; have [->] := strong_chain_avoids_1 _ _ _ _ n_prime chain.
rewrite Z2Pos.id ?fermat //; last by lia.
by move/Z.divide_pos_le; lia.
Qed.

Theorem witness_sound n why : witness_holds n why -> 1 < n /\ ~ prime n.
Proof.
case/andP=> /Z.ltb_lt n_gt1 holds; split=> //; case: why holds.
- exact: root_sound.
- exact: factor_sound.
- exact: strong_sound.
move=> r f a /and5P[/positiveP[{}r -> r_pos] /positiveP[{}a -> _] d_pos f_monic].
have /positiveP[{n_gt1}n -> _] : 0 <? n by lia.
by move=> /(congruence_fails_sound r_pos d_pos f_monic) composite /prime_nat[_ /Nat2Z.inj<-].
Qed.
