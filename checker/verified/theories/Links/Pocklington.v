(** * Pocklington's link

    A composite n has a prime factor p with p^2 <= n. The base shows that q
    divides p - 1, so q + 1 <= p, against the bound on q. *)

From AksVerified Require Import Prelude Integers Fermat.
From Coq Require Import Znumtheory.
From Coqprime Require ZCAux.

Local Open Scope Z_scope.

Definition pocklington_holds (n q base : Z) : bool :=
  [&& 2 <=? q, q <? n, n <? (q + 1) * (q + 1), divides q (n - 1),
      power_mod n base (n - 1) =? 1
    & is_coprime (power_mod n base ((n - 1) / q) - 1) n].

(** The frame of every kind of link. *)
Lemma prime_without_small_factor n :
  1 < n -> (forall p, prime p -> (p | n) -> n < p * p) -> prime n.
Proof.
move=> n_gt1 large; case: (prime_dec n) => // /(ZCAux.Zdivide_div_prime_le_square _ n_gt1).
by case=> p [p_prime [/(large _ p_prime)]]; lia.
Qed.

Lemma coprime_not_divisible p n c : prime p -> (p | n) -> is_coprime c n -> ~ (p | c).
Proof.
move=> /prime_ge_2 p_ge2 p_n /Z.eqb_eq gcd_1 p_c.
by have := Z.gcd_greatest _ _ _ p_c p_n; rewrite gcd_1 => /Z.divide_1_r; lia.
Qed.

Theorem pocklington_sound n q base : pocklington_holds n q base -> prime q -> prime n.
Proof.
case/and5P=> q_ge2 q_small q_large /Z.eqb_eq q_divides /andP[/Z.eqb_eq full partial] q_prime.
apply: prime_without_small_factor => [|p p_prime p_n]; first by lia.
have p_ge2 := prime_ge_2 _ p_prime.
have nE : n - 1 = q * ((n - 1) / q) by apply: Z_div_exact_full_2 q_divides; lia.
move: ((n - 1) / q) nE partial {q_divides} => m nE; have m_pos : 0 < m by nia.
rewrite power_modE // => /(coprime_not_divisible _ _ _ p_prime p_n) partial.
rewrite power_modE ?nE in full; last by lia.
have mod_p x : x mod p = (x mod n) mod p by apply: Zmod_div_mod => //; lia.
suff /Z.divide_pos_le : (q | p - 1) by clear -q_ge2 q_large p_ge2; nia.
apply: (order_has_factor p base q m) => //; rewrite mod_p.
  by rewrite full Z.mod_1_l //; clear -p_ge2; lia.
by move=> one; apply/partial/Zmod_divide_minus => //; clear -p_ge2; lia.
Qed.
