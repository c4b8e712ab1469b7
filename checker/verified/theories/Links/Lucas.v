(** * The Lucas link

    In a field whose characteristic p divides n, the trace is x + 1/x for some
    x, and then V_k is x^k + 1/x^k ([lucas_trace]). So the tests give x the order
    F ([order_sound]). As x^p has the same trace, it is x or 1/x. Hence
    F <= p + 1 ([order_is_small]), and with the bound on F that makes p^2 > n. *)

From AksVerified Require Import Prelude Loops Integers Polynomial Pocklington.
From AksVerified Require Import Primes Introspective Roots.
From mathcomp Require Import ssrint poly ring.

Import GRing.Theory.
Delimit Scope Z_scope with Z.
Local Open Scope Z_scope.

(** V_k for the trace t, by a ladder on the pair (V_j, V_(j+1)). *)
Definition lucas_ladder (n t k : Z) : Z :=
  let step '(v, w) (bit : bool) :=
    let odd := (v * w - t) mod n in
    if bit then (odd, (w * w - 2) mod n) else ((v * v - 2) mod n, odd) in
  (ladder step (t, (t * t - 2) mod n) k).1.

(** The same, with one product instead of two for each factor 2 of k. *)
Fixpoint lucas_by_twos (n t : Z) (k : positive) : Z :=
  if k is xO half then lucas_by_twos n ((t * t - 2) mod n) half else lucas_ladder n t (Z.pos k).

Definition lucas (n t k : Z) : Z := lucas_by_twos n t (Z.to_pos k).

Definition product_of (s : seq Z) : Z := foldr Z.mul 1 s.

(** Whether V_(P/l) - 2 is coprime to n for each l in [primes], whose product is P.
    Each half of the list starts from V at the product of the other half. *)
Fixpoint all_needed (depth : nat) (n t : Z) (primes : seq Z) : bool :=
  match primes, depth with
  | [::], _ => true
  | [:: _], _ => is_coprime (t - 2) n
  | _, O => false
  | _, S lower =>
      let '(low, high) := split_at (length primes / 2) primes in
      all_needed lower n (lucas n t (product_of high)) low &&
      all_needed lower n (lucas n t (product_of low)) high
  end.

(** The tests on V, where F = excess * q * P. As q may be large, it is split off first. *)
Definition order_holds (n t excess q : Z) (primes : seq Z) : bool :=
  let P := product_of primes in
  let start := lucas n t excess in
  let past_q := lucas n start q in
  [&& divides n (lucas n past_q P - 2), is_coprime (lucas n start P - 2) n
    & all_needed (Z.to_nat (Z.log2 (length primes) + 1)) n past_q primes].

Definition is_factor '(l, e) : bool := [&& 1 <? l, 0 <? e & passes_trial_division l].

(** F, divided by q and by each listed prime once. *)
Definition excess_of (factors : seq (Z * Z)) : Z :=
  product_of [seq power f.1 (f.2 - 1) | f <- factors].

(** Whether F can be n + 1 or less. Ask this before computing F. *)
Definition may_fit (n : Z) (factors : seq (Z * Z)) : bool :=
  foldl (fun bits '(l, e) => bits + Z.max 0 e * Z.log2 l) 0 factors <=? Z.log2 (n + 1).

Definition lucas_holds (n q : Z) (factors : seq (Z * Z)) (trace : Z) : bool :=
  [&& 2 <=? q, q <? n, may_fit n factors, all is_factor factors &
      let primes := unzip1 factors in
      let excess := excess_of factors in
      let F := excess * q * product_of primes in
      [&& F <=? n + 1, n <? (F - 1) * (F - 1) & order_holds n trace excess q primes]].

Local Close Scope Z_scope.
Local Open Scope nat_scope.

Definition prodn (s : seq nat) : nat := foldr muln 1 s.

Lemma product_ofE s : product_of (map Z.of_nat s) = Z.of_nat (prodn s).
Proof. by elim: s => //= l s ->; rewrite Nat2Z.inj_mul. Qed.

Lemma product_gt0 {s} : all prime s -> 0 < prodn s.
Proof. by elim: s => //= l s IH /andP[/prime_gt0 l_gt0 /IH]; rewrite muln_gt0 l_gt0. Qed.

Lemma member_divides (s : seq nat) l : l \in s -> l %| prodn s.
Proof. by move=> l_in; rewrite /prodn foldrE (big_rem _ l_in) dvdn_mulr. Qed.

Lemma prodn_cat s t : prodn (s ++ t) = prodn s * prodn t.
Proof. by rewrite /prodn !foldrE big_cat. Qed.

Lemma factors_sound {factors} : all is_factor factors -> exists s e,
  [/\ unzip1 factors = map Z.of_nat s, excess_of factors = Z.of_nat e, all prime s, 0 < e
    & forall l, prime l -> l %| e * prodn s -> l \in s].
Proof.
elim: factors => [_|[l k] rest IH /andP[/and3P[l_gt1 /positiveP[[//|j] -> _] passes]]].
  by exists [::], 1; split=> // l /Euclid_dvd1->.
have /naturalP[m lE] : (0 <=? l)%Z by clear -l_gt1; lia.
have m_prime : prime m by apply: passing_is_prime; rewrite -?lE //; clear -l_gt1 lE; lia.
case/IH=> s [e [sE eE primes e_gt0 listed]]; exists (m :: s), (m ^ j * e).
rewrite /= sE lE m_prime muln_gt0 expn_gt0 prime_gt0 //; split=> // [|i i_prime].
  by rewrite Nat2Z.inj_mul -eE -power_nat; congr (power _ _ * _)%Z => /=; clear; lia.
rewrite mulnACA -expnSr Euclid_dvdM // Euclid_dvdX // dvdn_prime2 // andbT inE.
by case/orP=> [-> // | /listed->]; rewrite ?orbT.
Qed.

Local Open Scope ring_scope.

Section Field.

Context {K : fieldType} {n : nat} (n_is_0 : n%:R = 0 :> K).
Implicit Type x : K.

Definition is_trace (t : Z) x : Prop := x != 0 /\ of_Z K t = x + x^-1.

Lemma of_Z2 : of_Z K 2%Z = 1 + 1. Proof. by []. Qed.

Lemma trace_double {t x} : is_trace t x -> is_trace ((t * t - 2) mod Z.of_nat n) (x * x).
Proof.
case=> x_neq0 tE; split; first exact: mulf_neq0.
by rewrite of_Z_mod // of_ZB of_ZM tE of_Z2; field.
Qed.

Lemma trace_odd {t v w x y} : is_trace t x -> is_trace v y -> is_trace w (x * y) ->
  is_trace ((v * w - t) mod Z.of_nat n) (x * (y * y)).
Proof.
move=> [x_neq0 tE] [y_neq0 vE] [_ wE]; split; first by rewrite !mulf_neq0.
by rewrite of_Z_mod // of_ZB of_ZM tE vE wE; field; rewrite x_neq0 y_neq0.
Qed.

Lemma ladder_trace t x k :
  is_trace t x -> is_trace (lucas_ladder (Z.of_nat n) t (Z.pos k)) (x ^+ Pos.to_nat k).
Proof.
pose P j pair := is_trace pair.1 (x ^+ Z.to_nat j) /\ is_trace pair.2 (x * x ^+ Z.to_nat j).
move=> trace; apply: proj1 (ladder_invariant (P := P) (e := Z.pos k) _ _ _) => //.
  by split=> //; apply: trace_double.
move=> j [v w] bit j_pos [/= at_j at_next]; have odd := trace_odd trace at_j at_next.
rewrite /P; have -> : Z.to_nat (j + j + Z.b2z bit) = (bit + (Z.to_nat j + Z.to_nat j))%N.
  by clear -j_pos; lia.
case: bit; rewrite !exprD ?expr1 ?mul1r; split=> //; last exact: trace_double.
by rewrite mulrA mulrACA; apply: trace_double.
Qed.

Theorem lucas_trace {t x k} : (0 < k)%N ->
  is_trace t x -> is_trace (lucas (Z.of_nat n) t (Z.of_nat k)) (x ^+ k).
Proof.
move=> k_gt0; have {2}-> : k = Pos.to_nat (Z.to_pos (Z.of_nat k)).
  by have := Z2Pos.id (Z.of_nat k); clear -k_gt0; lia.
rewrite /lucas; elim: (Z.to_pos _) t x => [h _|h IH|] t x; try exact: ladder_trace.
by move/trace_double/IH; rewrite -expr2 -exprM Pos2Nat.inj_xO.
Qed.

Lemma trace_is_2 {t x} : is_trace t x -> (of_Z K (t - 2) == 0) = (x == 1).
Proof.
case=> x_neq0 tE; have -> : of_Z K (t - 2) = (x - 1) * (x - 1) / x by rewrite of_ZB tE of_Z2; field.
by rewrite !mulf_eq0 invr_eq0 (negPf x_neq0) orbF orbb subr_eq0.
Qed.

Lemma not_one {t x} : is_trace t x -> is_coprime (t - 2) (Z.of_nat n) -> x != 1.
Proof. by move/trace_is_2 <-; apply: of_Z_coprime. Qed.

Lemma all_needed_sound {depth t x s} : is_trace t x -> all prime s ->
  all_needed depth (Z.of_nat n) t (map Z.of_nat s) -> {in s, forall l, x ^+ (prodn s %/ l) != 1}.
Proof.
have single t' x' l : is_trace t' x' -> all prime [:: l] -> is_coprime (t' - 2) (Z.of_nat n) ->
    {in [:: l], forall i, x' ^+ (prodn [:: l] %/ i) != 1}.
  move=> /not_one moved /andP[/prime_gt0 l_gt0 _] /moved ? i; rewrite inE => /eqP->.
  by rewrite /= muln1 divnn l_gt0.
elim: depth t x s => [|depth IH] t x [|a [|b s]] //; try exact: single.
cbn [all_needed map]; rewrite -!map_cons; move: [:: a, b & s] => {a b}s trace.
rewrite lengthE -(of_nat_div _ 2) split_atE -map_take -map_drop !product_ofE.
move: (take _ s) (drop _ s) (cat_take_drop (size (map Z.of_nat s) %/ 2) s) => low high <-.
rewrite all_cat => /andP[low_ok high_ok] /andP[in_low in_high] l.
rewrite prodn_cat mem_cat => /orP[] l_in.
  rewrite mulnC -muln_divA ?member_divides // exprM.
  exact: IH (lucas_trace (product_gt0 high_ok) trace) low_ok in_low _ l_in.
rewrite -muln_divA ?member_divides // exprM.
exact: IH (lucas_trace (product_gt0 low_ok) trace) high_ok in_high _ l_in.
Qed.

Theorem order_sound {t x e q s} : is_trace t x -> (0 < e)%N -> prime q -> all prime s ->
  (forall l, prime l -> l %| e * prodn s -> l \in s)%N ->
  order_holds (Z.of_nat n) t (Z.of_nat e) (Z.of_nat q) (map Z.of_nat s) ->
  (e * q * prodn s).-primitive_root x.
Proof.
move=> trace e_gt0 q_prime primes listed; rewrite /order_holds product_ofE.
have q_gt0 := prime_gt0 q_prime; have P_gt0 := product_gt0 primes.
have start := lucas_trace e_gt0 trace; have past_q := lucas_trace q_gt0 start.
case/and3P=> /Z.eqb_eq full /(not_one (lucas_trace P_gt0 start)) needs_q.
move/(all_needed_sound past_q primes) => needs.
apply: primitive_by_primes => [||l l_prime]; first by rewrite !muln_gt0 e_gt0 q_gt0.
  apply/eqP; rewrite !exprM -(trace_is_2 (lucas_trace P_gt0 past_q)).
  by rewrite -(of_Z_mod n_is_0) full.
rewrite {1}mulnAC Euclid_dvdM // => /orP[/(listed _ l_prime) l_in|].
  by rewrite -muln_divA ?member_divides // !exprM needs.
by rewrite dvdn_prime2 // => /eqP->; rewrite mulnAC mulnK // exprM.
Qed.

(** The trace lies in the prime field, so x^p is x or 1/x. *)
Theorem order_is_small {p t x F} : p \in [char K] -> is_trace t x -> F.-primitive_root x ->
  (F <= p.+1)%N.
Proof.
move=> char_p [x_neq0 tE] primitive; have p_gt1 := prime_gt1 (charf_prime char_p).
have y_neq0 : x ^+ p != 0 by apply: expf_neq0.
have same_trace : x ^+ p + (x ^+ p)^-1 = x + x^-1.
  by rewrite -(Frobenius_autE char_p) -fmorphV -rmorphD -tE rmorph_int.
have : (x ^+ p - x) * (x * x ^+ p - 1) = x * x ^+ p * (x ^+ p + (x ^+ p)^-1 - (x + x^-1)).
  by move: (x ^+ p) y_neq0 => y y_neq0; field; rewrite x_neq0 y_neq0.
move/eqP; rewrite same_trace subrr mulr0 mulf_eq0 !subr_eq0 -exprS -(prim_order_dvd primitive).
case/orP; last exact: dvdn_leq.
rewrite -{2}[x]expr1 (eq_prim_root_expr primitive) eqn_mod_dvd ?(ltnW p_gt1) // => /dvdn_leq.
by clear -p_gt1; lia.
Qed.

End Field.

Lemma trace_exists (K : closedFieldType) t : exists x : K, is_trace t x.
Proof.
have [x] := @root_exists 1 2 [:: 1; 0 - t; 1]%Z isT isT erefl erefl K.
rewrite /is_root expr1 2!value_cons value_const of_ZB of_Z0 of_Z1 => root_x.
have x_neq0 : x != 0 by apply: contra_eq_neq root_x => ->; rewrite mul0r addr0 oner_neq0.
exists x; split=> //; rewrite -[LHS]addr0 -(mul0r x^-1) -root_x.
by move: (of_Z K t) => c; field.
Qed.

Local Close Scope ring_scope.

Theorem lucas_sound n q factors trace :
  lucas_holds n q factors trace -> Znumtheory.prime q -> Znumtheory.prime n.
Proof.
move=> + /prime_nat[q' qE q_prime]; rewrite {q}qE.
case/and5P=> q_ge2 q_small _ /factors_sound[s [e [-> -> primes e_gt0 listed]]] /and3P[_].
have n_gt1 : (1 < n)%Z by clear -q_ge2 q_small; lia.
have /naturalP[m nE] : (0 <=? n)%Z by clear -n_gt1; lia.
rewrite product_ofE -!Nat2Z.inj_mul => F_large order.
apply: prime_without_small_factor => // _ /prime_nat[p -> p_prime] p_n.
have [K char_p] := closed_field_exists p_prime.
have n_is_0 : (m%:R = 0 :> K)%R.
  apply/eqP; rewrite -(dvdn_charf char_p) -dividesE -nE.
  exact/Z.eqb_eq/Znumtheory.Zdivide_mod.
have [x is_x] := trace_exists K trace; rewrite nE in order.
have primitive := order_sound n_is_0 is_x e_gt0 q_prime primes listed order.
move: F_large (prim_order_gt0 primitive) (order_is_small char_p is_x primitive).
by rewrite !multE; move: (e * _ * _) => F; clear; nia.
Qed.
