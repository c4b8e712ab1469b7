(** * From the exponent n to every exponent (n/p)^i * p^j

    Work in a field of characteristic p, and call z a root if f(z^r) = 0. An
    exponent u is introspective for b if, for every root z, z^u is a root and
    (z + b)^u = z^u + b. The word is Agrawal, Kayal and Saxena's.

    Plan. Let b lie in the prime field. The congruence says that n is
    introspective. So is p, by Frobenius; and as Frobenius is one to one, so is
    n/p. Products of introspective exponents are introspective. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrint poly zmodp countalg finalg.
From mathcomp Require Import closed_field.
From AksVerified.Aks Require Import Conditions Primes Lattice.

Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope nat_scope.

Lemma closed_field_exists p : prime p -> exists K : closedFieldType, p \in [char K]%R.
Proof.
move=> p_prime; have [K [embed _]] := countable_algebraic_closure [countFieldType of 'F_p].
by exists K; apply: (rmorph_char embed (char_Fp p_prime)).
Qed.

(** How each proof begins: if n is not prime, then n = a * p with a > 1, and
    there is an algebraically closed field of characteristic p. *)
Lemma prime_by_contradiction n : 1 < n ->
  (forall a p (K : closedFieldType), n = a * p -> 1 < a -> p \in [char K]%R -> False) ->
  Znumtheory.prime (Z.of_nat n).
Proof.
move=> n_gt1 absurd; have p_prime := pdiv_prime n_gt1; apply: prime_Z.
have /dvdnP[[|[|a]] def_n] := pdiv_dvd n; first by rewrite def_n in n_gt1.
  by rewrite def_n mul1n.
by have [K /(absurd _ _ K def_n isT)] := closed_field_exists p_prime.
Qed.

Local Open Scope ring_scope.

Section Introspective.

Variables (K : fieldType) (r : nat) (f : seq Z).

Definition is_root (z : K) : Prop := value f (z ^+ r) = 0.

Definition introspective (b : K) (u : nat) : Prop :=
  forall z, is_root z -> is_root (z ^+ u) /\ (z + b) ^+ u = z ^+ u + b.

Lemma introspectiveM b u v :
  introspective b u -> introspective b v -> introspective b (u * v).
Proof. by move=> by_u by_v z; rewrite !exprM => /by_u[/by_v ? ->]. Qed.

Lemma introspectiveX b u i : introspective b u -> introspective b (expn u i).
Proof. by move=> by_u; elim: i => [z | i IH] //; rewrite expnS; apply: introspectiveM. Qed.

Variables (a p : nat).
Hypothesis char_p : p \in [char K].

Local Notation frobenius := (Frobenius_aut char_p).

Lemma char_multiple : (a * p)%:R = 0 :> K.
Proof. by rewrite natrM (charf0 char_p) mulr0. Qed.

Lemma frobenius_nat s : s%:R ^+ p = s%:R :> K.
Proof. exact: Frobenius_aut_nat char_p s. Qed.

Lemma frobenius_value (y : K) : value f (frobenius y) = frobenius (value f y).
Proof.
elim: f => [|c g IH] /=; first by rewrite rmorph0.
by rewrite rmorphD rmorphM rmorph_int IH.
Qed.

Lemma frobenius_root z : is_root (z ^+ p) <-> is_root z.
Proof.
rewrite /is_root exprAC frobenius_value; split=> [/eqP | ->]; last exact: rmorph0.
by rewrite fmorph_eq0 => /eqP.
Qed.

Lemma introspective_char b : b ^+ p = b -> introspective b p.
Proof.
move=> fixed z /frobenius_root; split=> //.
by rewrite -[in RHS]fixed -!(Frobenius_autE char_p) rmorphD.
Qed.

Lemma introspective_cofactor b :
  b ^+ p = b -> introspective b (a * p) -> introspective b a.
Proof.
move=> fixed by_n z /by_n; rewrite !exprM => -[/frobenius_root root_za power].
split=> //; apply: (fmorph_inj [rmorphism of frobenius]).
by rewrite /= !Frobenius_autE power; case: (introspective_char fixed root_za).
Qed.

Theorem introspective_weight b i j :
  b ^+ p = b -> introspective b (a * p) -> introspective b (weight a p i j).
Proof.
move=> fixed by_n; apply: introspectiveM; apply: introspectiveX.
  exact: introspective_cofactor.
exact: introspective_char.
Qed.

End Introspective.
