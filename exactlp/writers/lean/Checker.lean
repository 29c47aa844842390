-- One theorem at a time takes the least memory. The other options only lift limits and hints.
set_option Elab.async false
set_option autoImplicit false
set_option linter.all false
set_option linter.unusedVariables false
set_option maxHeartbeats 0
set_option maxRecDepth 1000000
set_option synthInstance.maxSize 1000000
set_option synthInstance.maxHeartbeats 0

namespace ExactLP

/-! # What a model means

A theorem about a `Model` relies on the definitions in this part, and on no others.
Columns are numbered from 0, and a point `x` gives column `j` the value `x j`. -/

/-- `⟨a, j⟩` stands for `a * x j`. -/
structure Term where
  coefficient : Rat
  column : Nat

/-- The sum of some terms at a point. -/
def value (x : Nat → Rat) : List Term → Rat
  | [] => 0
  | ⟨a, j⟩ :: rest => a * x j + value x rest

/-- A row, or the bounds of a column. -/
inductive Constraint where
  | atLeast (terms : List Term) (lower : Rat)
  | atMost (terms : List Term) (upper : Rat)
  | equal (terms : List Term) (side : Rat)
  | between (terms : List Term) (lower upper : Rat)
  | free (terms : List Term)
  | nonnegative (column : Nat)

def Constraint.Holds (x : Nat → Rat) : Constraint → Prop
  | atLeast terms lower => lower ≤ value x terms
  | atMost terms upper => value x terms ≤ upper
  | equal terms side => value x terms = side
  | between terms lower upper => lower ≤ value x terms ∧ value x terms ≤ upper
  | free _ => True
  | nonnegative j => 0 ≤ x j

structure Model where
  costs : List Term
  constant : Rat
  constraints : List Constraint
  integers : List Nat

def Model.objective (m : Model) (x : Nat → Rat) : Rat :=
  value x m.costs + m.constant

def Model.Feasible (m : Model) (x : Nat → Rat) : Prop :=
  (∀ c ∈ m.constraints, c.Holds x) ∧ ∀ j ∈ m.integers, ∃ n : Int, x j = n

end ExactLP

/-! # A checker of certificates, and the proof that it is sound

Lean checks this part, so nobody has to read it.

The checker works on *facts*: inequalities between two sums with natural coefficients. The kernel
computes fast with natural numbers, and with no other kind. A fact speaks of a vector `y`, in which
`y 0` is the unit that constants multiply and `y (j + 1)` is column `j`. Every fact of a proof has a
number, and a set of facts is a bit mask.

Functions that the kernel runs are written with recursors and with `Nat.add` and its like, since
pattern matching and notation cost it several times as much. -/

namespace ExactLP.Checker
noncomputable section

/-! ## Forms and facts -/

/-- A sum of terms `coefficient * y key`. The checker needs rising keys to succeed, but not to be
sound. -/
inductive Form where
  | nil
  | cons (key coefficient : Nat) (rest : Form)

/-- `next n`, with `n` evaluated first, so that the kernel's cache recognises the call. -/
def evaluated {α : Type} (n : Nat) (next : Nat → α) : α :=
  Nat.rec (next Nat.zero) (fun m _ => next m.succ) n

@[simp] theorem evaluated_eq {α : Type} (n : Nat) (next : Nat → α) : evaluated n next = next n := by
  cases n <;> rfl

/-- Whether a bit mask holds `i`. -/
def has (mask i : Nat) : Bool := Nat.beq (Nat.mod (Nat.shiftRight mask i) 2) 1

theorem has_eq (mask i : Nat) : has mask i = mask.testBit i := by
  show Nat.beq (mask >>> i % 2) 1 = _
  rw [Nat.testBit_eq_decide_div_mod_eq, Nat.shiftRight_eq_div_pow, Bool.eq_iff_iff]
  simp

def insert (mask i : Nat) : Nat := Nat.lor mask (Nat.shiftLeft 1 i)

theorem has_insert {mask i k : Nat} (h : has (insert mask i) k) : has mask k ∨ i = k := by
  have : insert mask i = mask ||| 2 ^ i := congrArg _ (Nat.one_shiftLeft i)
  simpa [has_eq, this, Nat.testBit_two_pow] using h

theorem has_of_land {part mask i : Nat} (h : Nat.beq (Nat.land part mask) part) (hi : has part i) :
    has mask i := by
  have : part &&& mask = part := Nat.eq_of_beq_eq_true h
  rw [has_eq, ← this, Nat.testBit_and, Bool.and_eq_true] at hi
  exact has_eq .. ▸ hi.2

theorem lt_of_has {mask n i : Nat} (h : mask < Nat.shiftLeft 1 n) (hi : has mask i) : i < n :=
  (Nat.pow_lt_pow_iff_right (by decide)).mp <|
    Nat.lt_of_le_of_lt (Nat.ge_two_pow_of_testBit (has_eq .. ▸ hi)) (Nat.one_shiftLeft n ▸ h)

namespace Form

def eval (y : Nat → Rat) (f : Form) : Rat := f.rec 0 fun k a _ rest => a * y k + rest

@[simp] theorem eval_nil (y) : nil.eval y = 0 := rfl
@[simp] theorem eval_cons (y k a f) : (cons k a f).eval y = a * y k + f.eval y := rfl

/-- `cons`, unless the coefficient is 0. -/
def push (key coefficient : Nat) (rest : Form) : Form :=
  Nat.rec rest (fun a _ => cons key a.succ rest) coefficient

@[simp] theorem eval_push (y k a f) : (push k a f).eval y = a * y k + f.eval y := by
  cases a
  · show f.eval y = _
    simp [Rat.zero_add]
  · rfl

/-- `m * f + g`, by merging. -/
def addMul (m : Nat) (f : Form) : Form → Form :=
  f.rec (fun g => g) fun i a _ withRest g =>
    g.rec (cons i (Nat.mul m a) (withRest nil)) fun j b g' past =>
      (Nat.ble i j).rec (cons j b past) <|
        (Nat.beq i j).rec (cons i (Nat.mul m a) (withRest (cons j b g')))
          (cons i (Nat.add (Nat.mul m a) b) (withRest g'))

@[simp] theorem eval_addMul (y m f g) : (addMul m f g).eval y = m * f.eval y + g.eval y := by
  induction f generalizing g with
  | nil => simp [addMul, Rat.zero_add]
  | cons i a f ih =>
    induction g with
    | nil =>
      show (cons i (m * a) (addMul m f nil)).eval y = _
      simp [ih, Rat.add_zero, Rat.mul_add, Rat.mul_assoc]
    | cons j b g past =>
      show eval y ((Nat.ble i j).rec (cons j b (addMul m (cons i a f) g)) <|
        (Nat.beq i j).rec (cons i (m * a) (addMul m f (cons j b g)))
          (cons i (m * a + b) (addMul m f g))) = _
      cases Nat.ble i j
      · simp only [eval_cons, past, Rat.add_left_comm]
      cases same : Nat.beq i j
      · simp [ih, Rat.mul_add, Rat.mul_assoc, Rat.add_assoc]
      · simp [ih, Nat.eq_of_beq_eq_true same, Rat.mul_add, Rat.add_mul, Rat.mul_assoc,
          Rat.add_assoc, Rat.add_left_comm]

/-- `addMul`, which adds no terms if `m` is 0. -/
def addAny (m : Nat) (f g : Form) : Form := Nat.rec g (fun _ _ => addMul m f g) m

@[simp] theorem eval_addAny (y m f g) : (addAny m f g).eval y = m * f.eval y + g.eval y := by
  cases m
  · show g.eval y = _
    simp [Rat.zero_add]
  · exact eval_addMul ..

def same (f : Form) : Form → Bool :=
  f.rec (fun g => g.rec true fun _ _ _ _ => false) fun i a _ rest g =>
    g.rec false fun j b g' _ => (Nat.beq i j).rec false ((Nat.beq a b).rec false (id (rest g')))

theorem eq_of_same {f g : Form} (h : f.same g) : f = g := by
  induction f generalizing g with
  | nil => cases g; rfl; cases h
  | cons i a f ih =>
    cases g with
    | nil => cases h
    | cons j b g =>
      have : (Nat.beq i j).rec false ((Nat.beq a b).rec false (f.same g)) = true := h
      simp [Bool.rec_eq] at this
      rw [this.1, this.2.1, ih this.2.2]

/-- Whether a mask holds every key. -/
def within (mask : Nat) (f : Form) : Bool :=
  f.rec true fun k _ _ rest => (has mask k).rec false (id rest)

theorem within_cons {mask k a f} (h : (cons k a f).within mask) : has mask k ∧ f.within mask := by
  have : (has mask k).rec false (f.within mask) = true := h
  simpa [Bool.rec_eq] using this

def dot (v : Nat → Nat) (f : Form) : Nat :=
  f.rec 0 fun k a _ rest => Nat.add (Nat.mul a (evaluated k v)) rest

theorem dot_cons (v k a f) : (cons k a f).dot v = a * v k + f.dot v := by
  rw [← evaluated_eq k v]; rfl

end Form

/-- The inequality `small ≤ big`. -/
structure Fact where
  small : Form
  big : Form

namespace Fact

def slack (y : Nat → Rat) (f : Fact) : Rat := f.big.eval y - f.small.eval y
def Holds (y : Nat → Rat) (f : Fact) : Prop := 0 ≤ f.slack y
def flip (f : Fact) : Fact := ⟨f.big, f.small⟩
/-- `0 ≤ 0`, which stands in for a side that is infinite or that no proof uses. -/
def blank : Fact := ⟨.nil, .nil⟩
/-- `1 ≤ 0`. -/
def absurd : Fact := ⟨.cons 0 1 .nil, .nil⟩
def same (f g : Fact) : Bool := f.small.same g.small && f.big.same g.big

theorem slack_flip (y) (f : Fact) : f.flip.slack y = -f.slack y := (Rat.neg_sub ..).symm
@[simp] theorem blank_holds (y) : blank.Holds y := by simp [Holds, slack, blank, Rat.sub_self]

theorem eq_of_same {f g : Fact} (h : f.same g) : f = g := by
  cases f; cases g
  simp only [same, Bool.and_eq_true] at h
  rw [Form.eq_of_same h.1, Form.eq_of_same h.2]

end Fact

/-! ## Packed data

Lean takes longer to read a numeral than the kernel takes to cut one up, so a certificate comes as
a few long numerals. Nothing has to be proved here: whatever comes out is checked. -/

/-- A long numeral from its two halves. Reading one takes time quadratic in its length. -/
def join (high bits low : Nat) : Nat := Nat.add (Nat.shiftLeft high bits) low

/-- Entries `(key, number)`. From the low end, each has 32 bits for `key + 2`, 32 for the number's
length, and the number. With 1 in the place of `key + 2`, the number packs entries of its own. -/
def unpack (data : Nat) : Form :=
  Nat.rec (motive := fun _ => Nat → Form → Form) (fun _ after => after)
    (fun _ go data after =>
      let tag := Nat.land data 0xffffffff
      let length := Nat.land (Nat.shiftRight data 32) 0xffffffff
      let number := Nat.mod (Nat.shiftRight data 64) (Nat.shiftLeft 1 length)
      let rest := go (Nat.shiftRight (Nat.shiftRight data 64) length) after
      (Nat.ble 2 tag).rec ((Nat.beq tag 0).rec (go number rest) after)
        (.cons (Nat.sub tag 2) number rest))
    1000 data .nil

/-- A table of numbers, which has 0 for a key that is left out. -/
inductive Table where
  | page (entries : Nat)
  | branch (pivot : Nat) (below above : Table)

def Table.get (t : Table) (key : Nat) : Nat :=
  t.rec
    (fun entries => (unpack entries).rec 0 fun k number _ rest => (Nat.beq k key).rec rest number)
    fun pivot _ _ below above => (Nat.ble pivot key).rec below above

/-- The facts whose two forms stand at `2 * i` and `2 * i + 1`. -/
def Table.facts (t : Table) (i : Nat) : Fact :=
  ⟨unpack (t.get (Nat.mul 2 i)), unpack (t.get (Nat.mul 2 i).succ)⟩

/-! ## Proofs: leaves, splits and lemmas -/

/-- The facts by number, the mask of the keys whose values are whole, and the number of the fact
that is claimed. The first `given` facts are taken for granted throughout. -/
structure System where
  facts : Nat → Fact
  whole : Nat
  claim : Nat
  given : Nat

def Whole (mask : Nat) (y : Nat → Rat) : Prop := ∀ k, has mask k → ∃ n : Int, y k = n

def System.Knows (s : System) (known : Nat) (y : Nat → Rat) : Prop :=
  ∀ i, has known i → (s.facts i).Holds y

structure System.Counterexample (s : System) (y : Nat → Rat) : Prop where
  unit : y 0 = 1
  whole : Whole s.whole y
  given : ∀ i < s.given, (s.facts i).Holds y
  breaks : ¬ (s.facts s.claim).Holds y

/-- A counterexample to the claim that meets the `known` facts also meets the fact `goal`. -/
def System.Proves (s : System) (known goal : Nat) : Prop :=
  ∀ y, s.Counterexample y → s.Knows known y → (s.facts goal).Holds y

theorem System.Knows.insert {s : System} {known y i} (h : s.Knows known y)
    (new : (s.facts i).Holds y) : s.Knows (insert known i) y :=
  fun k hk => (has_insert hk).elim (h k) (· ▸ new)

/-- A sum of multiples of facts. A packet's entries are `(fact, multiplier)`. -/
inductive Sum where
  | packet (entries : Nat)
  | add (left right : Sum)

def combine (facts : Nat → Fact) (side : Fact → Form) (multipliers : Form) : Form :=
  multipliers.rec .nil fun i m _ rest => Form.addMul m (side (evaluated i facts)) rest

def Sum.total (facts : Nat → Fact) (side : Fact → Form) (sum : Sum) : Form :=
  sum.rec (fun entries => combine facts side (unpack entries)) fun _ _ => Form.addMul 1

def Sum.within (known : Nat) (sum : Sum) : Bool :=
  sum.rec (fun entries => (unpack entries).within known) fun _ _ => and

theorem combine_holds {s : System} {known y} (h : s.Knows known y) {ms : Form}
    (ok : ms.within known) :
    (combine s.facts Fact.small ms).eval y ≤ (combine s.facts Fact.big ms).eval y := by
  induction ms with
  | nil => exact Rat.le_refl
  | cons i m ms ih =>
    have ⟨first, rest⟩ := Form.within_cons ok
    have scaled := Rat.mul_nonneg (Rat.natCast_nonneg (a := m)) (h i first)
    have := ih rest
    show (Form.addMul m (evaluated i s.facts).small (combine s.facts Fact.small ms)).eval y ≤
      (Form.addMul m (evaluated i s.facts).big (combine s.facts Fact.big ms)).eval y
    simp only [Form.eval_addMul, evaluated_eq, Fact.slack] at scaled ⊢
    grind only

theorem Sum.holds {s : System} {known y} (h : s.Knows known y) {sum : Sum} (ok : sum.within known) :
    (sum.total s.facts Fact.small).eval y ≤ (sum.total s.facts Fact.big).eval y := by
  induction sum with
  | packet _ => exact combine_holds h ok
  | add l r left right =>
    have ⟨a, b⟩ := Bool.and_eq_true_iff.mp ok
    show (Form.addMul 1 (l.total ..) (r.total ..)).eval y ≤
      (Form.addMul 1 (l.total ..) (r.total ..)).eval y
    simp only [Form.eval_addMul, Rat.natCast_ofNat, Rat.one_mul]
    exact Rat.le_trans (Rat.add_le_add_right.mpr (left a)) (Rat.add_le_add_left.mpr (right b))

/-- The sum is `weight` times the goal, with `spare` to spare. With no weight, it is a
contradiction. -/
def closes (facts : Nat → Fact) (goal : Fact) (weight spare : Nat) (sum : Sum) : Bool :=
  Nat.ble 1 (Nat.add weight spare) &&
    (Form.addAny weight goal.big (sum.total facts Fact.small)).same
      (.addAny weight goal.small (.addMul 1 (.push 0 spare .nil) (sum.total facts Fact.big)))

theorem closes_sound {s : System} {known y goal weight spare} {sum : Sum} (unit : y 0 = 1)
    (h : s.Knows known y) (within : sum.within known) (ok : closes s.facts goal weight spare sum) :
    goal.Holds y := by
  have ⟨nonzero, same⟩ := Bool.and_eq_true_iff.mp ok
  have equal := congrArg (Form.eval y) (Form.eq_of_same same)
  have total := Sum.holds h within
  simp only [Form.eval_addAny, Form.eval_addMul, Form.eval_push, Form.eval_nil, unit,
    Rat.natCast_ofNat] at equal
  have gain : (spare : Rat) ≤ weight * goal.slack y := by unfold Fact.slack; grind only
  rcases Nat.eq_zero_or_pos weight with rfl | positive
  · have : 0 < (spare : Rat) := Rat.natCast_pos.mpr (by simpa [Nat.succ_le_iff] using nonzero)
    exact absurd (by simpa using gain) (Rat.not_le.mpr this)
  · exact Rat.le_of_mul_le_mul_left (by simpa using Rat.le_trans Rat.natCast_nonneg gain)
      (Rat.natCast_pos.mpr positive)

theorem Form.whole {mask y} (h : Whole mask y) {f : Form} (ok : f.within mask) :
    ∃ n : Int, f.eval y = n := by
  induction f with
  | nil => exact ⟨0, rfl⟩
  | cons k a f ih =>
    have ⟨first, rest⟩ := Form.within_cons ok
    have ⟨v, hv⟩ := h k first
    have ⟨n, hn⟩ := ih rest
    exact ⟨a * v + n, by simp [hv, hn, Rat.intCast_natCast]⟩

/-- The two facts are `π ≤ k` and `k + 1 ≤ π`, for a form `π` with whole values. -/
def splits (whole : Nat) (f g : Fact) : Bool :=
  f.small.within whole && f.big.within whole &&
    (Form.addMul 1 f.small g.small).same (Form.addMul 1 (.cons 0 1 .nil) (.addMul 1 f.big g.big))

theorem splits_sound {mask y f g} (unit : y 0 = 1) (h : Whole mask y) (ok : splits mask f g) :
    f.Holds y ∨ g.Holds y := by
  simp only [splits, Bool.and_eq_true] at ok
  have ⟨a, ha⟩ := Form.whole h ok.1.1
  have ⟨b, hb⟩ := Form.whole h ok.1.2
  have equal := congrArg (Form.eval y) (Form.eq_of_same ok.2)
  simp only [Form.eval_addMul, Form.eval_cons, Form.eval_nil, unit, Rat.natCast_ofNat] at equal
  have : (a : Rat) ≤ b ∨ (b : Rat) + 1 ≤ a := by exact_mod_cast (by omega : a ≤ b ∨ b + 1 ≤ a)
  unfold Fact.Holds Fact.slack
  grind only

/-- The two facts are `π ≤ k` and `k ≤ π`, for any form `π`. -/
def opposite (f g : Fact) : Bool := f.same g.flip

theorem opposite_sound {f g : Fact} (y) (ok : opposite f g) : f.Holds y ∨ g.Holds y := by
  rw [Fact.eq_of_same ok, Fact.Holds, Fact.Holds, Fact.slack_flip]
  grind only

def covers (whole : Nat) (f g : Fact) : Bool := splits whole f g || opposite f g

inductive Proof where
  /-- The goal is a sum of known facts. -/
  | leaf (weight spare : Nat) (sum : Sum)
  /-- One of two facts holds, and the goal follows from each. -/
  | split (first second : Nat) (withFirst withSecond : Proof)
  /-- A fact is proved, and then used. -/
  | lemma (fact : Nat) (proof rest : Proof)
  /-- An earlier theorem proves the goal or the claim. Small theorems keep the kernel's memory low. -/
  | cite

structure Cited (s : System) where
  {known goal : Nat}
  proof : s.Proves known goal

def Proof.check (s : System) (cited : List (Cited s)) (p : Proof) : Nat → Nat → Bool :=
  p.rec
    (fun weight spare sum known goal =>
      sum.within known && closes s.facts (evaluated goal s.facts) weight spare sum)
    (fun first second _ _ withFirst withSecond known goal =>
      covers s.whole (evaluated first s.facts) (evaluated second s.facts) &&
        (withFirst (insert known first) goal && withSecond (insert known second) goal))
    (fun fact _ _ proof rest known goal => proof known fact && rest (insert known fact) goal)
    (fun known goal =>
      cited.any fun c =>
        (Nat.beq c.goal goal || Nat.beq c.goal s.claim) && Nat.beq (Nat.land c.known known) c.known)

/-- A proof that passes the check proves its goal. -/
theorem Proof.sound {s : System} {known goal : Nat} (cited : List (Cited s)) (p : Proof)
    (ok : p.check s cited known goal) : s.Proves known goal := by
  intro y counter knows
  have ⟨unit, whole, _, breaks⟩ := counter
  induction p generalizing known goal with
  | leaf weight spare sum =>
    have ⟨within, closed⟩ := Bool.and_eq_true_iff.mp ok
    exact closes_sound unit knows within (evaluated_eq goal s.facts ▸ closed)
  | split first second _ _ withFirst withSecond =>
    have ⟨valid, both⟩ := Bool.and_eq_true_iff.mp ok
    have ⟨a, b⟩ := Bool.and_eq_true_iff.mp both
    rw [evaluated_eq, evaluated_eq] at valid
    exact ((Bool.or_eq_true_iff.mp valid).elim (splits_sound unit whole) (opposite_sound y)).elim
      (fun h => withFirst a (knows.insert h)) (fun h => withSecond b (knows.insert h))
  | lemma fact _ _ proof rest =>
    have ⟨a, b⟩ := Bool.and_eq_true_iff.mp ok
    exact rest b (knows.insert (proof a knows))
  | cite =>
    have ⟨c, _, fits⟩ := List.any_eq_true.mp ok
    have ⟨same, fewer⟩ := Bool.and_eq_true_iff.mp fits
    have holds := c.proof y counter fun i hi => knows i (has_of_land fewer hi)
    rcases Bool.or_eq_true_iff.mp same with same | same <;> rw [Nat.eq_of_beq_eq_true same] at holds
    · exact holds
    · exact absurd holds breaks

/-! ## From constraints to facts -/

def positivePart (n : Int) : Nat := n.rec (fun a => a) fun _ => 0
def negativePart (n : Int) : Nat := n.rec (fun _ => 0) Nat.succ

/-- The positive or the negative part of `scale * a`. -/
def scaled (part : Int → Nat) (scale : Nat) (a : Rat) : Nat :=
  Nat.mul (part a.num) (Nat.div scale a.den)

theorem scaled_eq {scale : Nat} {a : Rat} (h : a.den ∣ scale) :
    (scaled positivePart scale a : Rat) = scale * a + scaled negativePart scale a := by
  obtain ⟨q, rfl⟩ := h
  have quotient : Nat.div (a.den * q) a.den = q := Nat.mul_div_cancel_left q a.den_pos
  have parts : (positivePart a.num : Int) = a.num + negativePart a.num := by
    cases a.num <;> simp [positivePart, negativePart]; omega
  have parts := congrArg (Int.cast (R := Rat)) parts
  have cleared : (a.num : Rat) / a.den * a.den = a.num := Rat.div_mul_cancel (by simp [a.den_nz])
  rw [← Rat.mkRat_eq_div, Rat.mkRat_self] at cleared
  simp only [scaled, quotient, Nat.mul_eq, Rat.natCast_mul, Rat.intCast_add,
    Rat.intCast_natCast] at parts ⊢
  grind only

def denominator (side : Rat) (terms : List Term) : Nat :=
  terms.rec side.den fun t _ rest => Nat.lcm t.coefficient.den rest

def formOf (part : Int → Nat) (scale : Nat) (terms : List Term) : Form :=
  terms.rec .nil fun t _ rest => .push t.column.succ (scaled part scale t.coefficient) rest

/-- `side ≤ terms`, times the common denominator. -/
def factOf (terms : List Term) (side : Rat) : Fact :=
  evaluated (denominator side terms) fun scale =>
    ⟨.push 0 (scaled positivePart scale side) (formOf negativePart scale terms),
     .push 0 (scaled negativePart scale side) (formOf positivePart scale terms)⟩

theorem slack_factOf (terms : List Term) (side : Rat) : ∃ scale : Rat, 0 < scale ∧
    ∀ y, (factOf terms side).slack y = scale * (value (fun j => y (j + 1)) terms - side * y 0) := by
  have common (y) (scale) (h : denominator side terms ∣ scale) : side.den ∣ scale ∧
      (formOf positivePart scale terms).eval y =
        scale * value (fun j => y (j + 1)) terms + (formOf negativePart scale terms).eval y := by
    induction terms with
    | nil => exact ⟨h, by simp [formOf, value, Rat.add_zero]⟩
    | cons t terms ih =>
      have ⟨first, rest⟩ := Nat.lcm_dvd_iff.mp h
      have ⟨divides, ih⟩ := ih rest
      refine ⟨divides, ?_⟩
      show (Form.push _ _ (formOf _ _ terms)).eval y = _ + (Form.push _ _ (formOf _ _ terms)).eval y
      simp only [Form.eval_push, value, ih, scaled_eq first, Nat.succ_eq_add_one]
      grind only
  have positive : 0 < denominator side terms := by
    clear common
    induction terms with
    | nil => exact side.den_pos
    | cons t _ ih => exact Nat.lcm_pos t.coefficient.den_pos ih
  refine ⟨denominator side terms, Rat.natCast_pos.mpr positive, fun y => ?_⟩
  have ⟨divides, forms⟩ := common y _ (Nat.dvd_refl _)
  simp only [factOf, evaluated_eq, Fact.slack, Form.eval_push, forms, scaled_eq divides]
  grind only

/-- The vector `y` is the point `x` over the denominator `y 0`. -/
def Scales (y x : Nat → Rat) : Prop := 0 < y 0 ∧ ∀ j, y (j + 1) = y 0 * x j

theorem value_scaled (c : Rat) (x) (terms) : value (fun j => c * x j) terms = c * value x terms := by
  induction terms <;> simp only [value, *] <;> grind only

theorem Scales.sides {y x} (h : Scales y x) (terms side) :
    ((factOf terms side).Holds y ↔ side ≤ value x terms) ∧
      ((factOf terms side).flip.Holds y ↔ value x terms ≤ side) := by
  have ⟨scale, positive, slack⟩ := slack_factOf terms side
  have sign (d : Rat) : 0 ≤ scale * y 0 * d ↔ 0 ≤ d := by
    rw [← Rat.not_lt, Rat.mul_neg_iff_of_pos_left (Rat.mul_pos positive h.1), Rat.not_lt]
  simp only [Fact.Holds, Fact.slack_flip, slack, h.2, value_scaled]
  rw [Rat.le_iff_sub_nonneg side, Rat.le_iff_sub_nonneg _ side, ← sign (_ - side), ← sign (side - _)]
  constructor <;> apply Iff.of_eq <;> congr 1 <;> grind only

def lowerFact : Constraint → Fact
  | .atLeast terms side | .equal terms side | .between terms side _ => factOf terms side
  | .nonnegative j => ⟨.nil, .cons j.succ 1 .nil⟩
  | .atMost .. | .free _ => .blank

def upperFact : Constraint → Fact
  | .atMost terms side | .equal terms side | .between terms _ side => (factOf terms side).flip
  | .atLeast .. | .free _ | .nonnegative _ => .blank

def Meets (y : Nat → Rat) (c : Constraint) : Prop := (lowerFact c).Holds y ∧ (upperFact c).Holds y

/-- A constraint says the same as its two facts. -/
theorem Scales.meets {y x} (h : Scales y x) (c : Constraint) : Meets y c ↔ c.Holds x := by
  cases c <;> simp only [Meets, lowerFact, upperFact, Constraint.Holds, h.sides, Fact.blank_holds,
    and_true, true_and]
  case equal => rw [Rat.le_antisymm_iff, and_comm]
  case nonnegative j =>
    have : Fact.slack y ⟨.nil, .cons j.succ 1 .nil⟩ = y 0 * x j := by
      simp [Fact.slack, h.2, Rat.sub_eq_add_neg, Rat.add_zero]
    rw [Fact.Holds, this, ← Rat.not_lt, Rat.mul_neg_iff_of_pos_left h.1, Rat.not_lt]

/-! ## Points and rays -/

/-- A vector of whole numbers, as a difference. A point has its denominator at 0, and a ray 0. -/
structure Vector where
  plus : Nat → Nat
  minus : Nat → Nat

namespace Vector

def get (v : Vector) (k : Nat) : Rat := v.plus k - v.minus k
def point (v : Vector) (j : Nat) : Rat := v.get (j + 1) / v.plus 0

def meets (v : Vector) (f : Fact) : Bool :=
  Nat.ble (Nat.add (f.small.dot v.plus) (f.big.dot v.minus))
    (Nat.add (f.big.dot v.plus) (f.small.dot v.minus))

theorem eval (v : Vector) (g : Form) : g.eval v.get = g.dot v.plus - g.dot v.minus := by
  induction g with
  | nil => exact Rat.sub_self.symm
  | cons k a g ih =>
    simp only [Form.eval_cons, Form.dot_cons, ih, get, Rat.natCast_add, Rat.natCast_mul]
    grind only

theorem meets_iff (v : Vector) (f : Fact) : v.meets f ↔ f.Holds v.get := by
  simp only [meets, Nat.ble_eq, Nat.add_eq, ← Rat.natCast_le_natCast, Rat.natCast_add, Fact.Holds,
    Fact.slack, eval]
  grind only

/-- Whether this is a point, with whole values in these columns. -/
def isPoint (v : Vector) (integers : List Nat) : Bool :=
  Nat.ble 1 (v.plus 0) && Nat.beq (v.minus 0) 0 && integers.all fun j =>
    Nat.beq (Nat.mod (v.plus j.succ) (v.plus 0)) 0 && Nat.beq (Nat.mod (v.minus j.succ) (v.plus 0)) 0

theorem isPoint_sound {v : Vector} {integers} (ok : v.isPoint integers) :
    Scales v.get v.point ∧ ∀ j ∈ integers, ∃ n : Int, v.point j = n := by
  simp only [isPoint, Bool.and_eq_true, Nat.ble_eq, Nat.beq_eq, List.all_eq_true] at ok
  have positive : 0 < (v.plus 0 : Rat) := Rat.natCast_pos.mpr ok.1.1
  have nonzero := Rat.ne_of_gt positive
  have unit : v.get 0 = v.plus 0 := by simp [get, ok.1.2, Rat.sub_eq_add_neg, Rat.add_zero]
  refine ⟨⟨unit ▸ positive, fun j => ?_⟩, fun j hj => ?_⟩
  · rw [unit, point, Rat.mul_comm, Rat.div_mul_cancel nonzero]
  · have ⟨a, (ha : v.plus (j + 1) = _)⟩ := Nat.dvd_of_mod_eq_zero (ok.2 j hj).1
    have ⟨b, (hb : v.minus (j + 1) = _)⟩ := Nat.dvd_of_mod_eq_zero (ok.2 j hj).2
    refine ⟨a - b, ?_⟩
    simp only [point, get, ha, hb, Rat.natCast_mul, Rat.intCast_sub, Rat.intCast_natCast]
    grind only

end Vector

/-! ## The model, a block of constraints at a time -/

/-- The facts numbered from `first` up to `stop` follow from the constraints, and the vectors meet
the constraints. -/
structure Block (s : System) (vectors : List Vector) (first stop : Nat) (cs : List Constraint) :
    Prop where
  given : ∀ y, (∀ c ∈ cs, Meets y c) → ∀ i, first ≤ i → i < stop → (s.facts i).Holds y
  met : ∀ v ∈ vectors, ∀ c ∈ cs, Meets v.get c

theorem Block.append {s vectors a b c front back} (h : Block s vectors a b front)
    (k : Block s vectors b c back) : Block s vectors a c (front ++ back) where
  given y all i low high :=
    have ⟨f, g⟩ := List.forall_mem_append.mp all
    (Nat.lt_or_ge i b).elim (h.given y f i low) (k.given y g i · high)
  met v hv := List.forall_mem_append.mpr ⟨h.met v hv, k.met v hv⟩

def checkSide (s : System) (vectors : List Vector) (i : Nat) (side : Fact) : Bool :=
  (Fact.same (s.facts i) .blank || Fact.same (s.facts i) side) && vectors.all (·.meets side)

theorem checkSide_sound {s vectors i side} (ok : checkSide s vectors i side) :
    (∀ y, side.Holds y → (s.facts i).Holds y) ∧ ∀ v ∈ vectors, side.Holds v.get := by
  simp only [checkSide, Bool.and_eq_true, Bool.or_eq_true, List.all_eq_true, Vector.meets_iff] at ok
  refine ⟨fun y h => ?_, ok.2⟩
  rcases ok.1 with same | same <;> simp [Fact.eq_of_same same, h]

def checkBlock (s : System) (vectors : List Vector) (stop : Nat) (cs : List Constraint) :
    Nat → Bool :=
  cs.rec (Nat.beq stop) fun c _ rest i => evaluated i fun i =>
    checkSide s vectors i (lowerFact c) &&
      (checkSide s vectors i.succ (upperFact c) && rest i.succ.succ)

theorem Block.sound {s vectors first stop cs} (ok : checkBlock s vectors stop cs first) :
    Block s vectors first stop cs := by
  induction cs generalizing first with
  | nil =>
    have : stop = first := Nat.eq_of_beq_eq_true ok
    exact ⟨fun _ _ _ _ _ => by omega, fun _ _ => nofun⟩
  | cons c cs ih =>
    unfold checkBlock at ok
    simp only [evaluated_eq first] at ok
    have ⟨lower, more⟩ := Bool.and_eq_true_iff.mp ok
    have ⟨upper, rest⟩ := Bool.and_eq_true_iff.mp more
    have ⟨lower, upper⟩ := And.intro (checkSide_sound lower) (checkSide_sound upper)
    refine Block.append (front := [c]) ⟨fun y all i low high => ?_, fun v hv => ?_⟩ (ih rest)
    · have meets := all c List.mem_cons_self
      obtain rfl | rfl : i = first ∨ i = first + 1 := by omega
      exact lower.1 y meets.1
      exact upper.1 y meets.2
    · exact List.forall_mem_singleton.mpr ⟨lower.2 v hv, upper.2 v hv⟩

/-! ## The claims -/

section Claims
variable {m : Model} {s : System} {vectors : List Vector} {given known goal : Nat}

def maskOf (integers : List Nat) : Nat := integers.rec 1 fun j _ rest => insert rest j.succ

/-- The proof assumes nothing but the model, and its goal is `claim`. -/
def concludes (m : Model) (s : System) (given known goal : Nat) (claim : Fact) : Bool :=
  Nat.beq s.whole (maskOf m.integers) && Nat.blt known (Nat.shiftLeft 1 given) &&
    Nat.ble s.given given && Nat.beq s.claim goal && (s.facts goal).same claim

theorem conclude {claim} (block : Block s vectors 0 given m.constraints) (proof : s.Proves known goal)
    (ok : concludes m s given known goal claim) (x) (feasible : m.Feasible x) :
    ∃ y, Scales y x ∧ claim.Holds y := by
  simp only [concludes, Bool.and_eq_true, Nat.beq_eq, Nat.blt_eq, Nat.ble_eq] at ok
  obtain ⟨⟨⟨⟨mask, few⟩, granted⟩, rfl⟩, same⟩ := ok
  let y : Nat → Rat := fun k => k.rec 1 fun j _ => x j
  have scales : Scales y x := ⟨(by decide : (0 : Rat) < 1), fun j => (Rat.one_mul _).symm⟩
  have whole (js : List Nat) (h : ∀ j ∈ js, ∃ n : Int, x j = n) : Whole (maskOf js) y := by
    induction js with
    | nil =>
      intro k hk
      obtain rfl := Nat.testBit_one_eq_true_iff_self_eq_zero.mp (has_eq .. ▸ hk)
      exact ⟨1, rfl⟩
    | cons j js ih =>
      have ⟨first, rest⟩ := List.forall_mem_cons.mp h
      exact fun k hk => (has_insert hk).elim (ih rest k) (· ▸ first)
  have holds i := block.given y (fun c hc => (scales.meets c).mpr (feasible.1 c hc)) i i.zero_le
  refine ⟨y, scales, Fact.eq_of_same same ▸ Classical.byContradiction fun breaks => breaks ?_⟩
  exact proof y ⟨rfl, mask ▸ whole _ feasible.2, fun i hi => holds i (by omega), breaks⟩
    fun i hi => holds i (lt_of_has few hi)

theorem lowerBound {bound} (block : Block s vectors 0 given m.constraints)
    (proof : s.Proves known goal)
    (ok : concludes m s given known goal (factOf m.costs (bound - m.constant))) :
    ∀ x, m.Feasible x → bound ≤ m.objective x := fun x feasible =>
  have ⟨_, scales, holds⟩ := conclude block proof ok x feasible
  Rat.sub_right_le_iff_le_add.mp ((scales.sides ..).1.mp holds)

theorem upperBound {bound} (block : Block s vectors 0 given m.constraints)
    (proof : s.Proves known goal)
    (ok : concludes m s given known goal (factOf m.costs (bound - m.constant)).flip) :
    ∀ x, m.Feasible x → m.objective x ≤ bound := fun x feasible =>
  have ⟨_, scales, holds⟩ := conclude block proof ok x feasible
  Rat.add_le_iff_le_sub.mpr ((scales.sides ..).2.mp holds)

theorem noPoint (block : Block s vectors 0 given m.constraints) (proof : s.Proves known goal)
    (ok : concludes m s given known goal .absurd) : ¬ ∃ x, m.Feasible x := by
  intro ⟨x, feasible⟩
  have ⟨y, ⟨positive, _⟩, holds⟩ := conclude block proof ok x feasible
  simp only [Fact.Holds, Fact.slack, Fact.absurd, Form.eval_cons, Form.eval_nil,
    Rat.natCast_ofNat] at holds
  grind only

def reaches (m : Model) (p : Vector) (objective : Rat) : Bool :=
  let fact := factOf m.costs (objective - m.constant)
  p.isPoint m.integers && p.meets fact && p.meets fact.flip

theorem reached {p objective} (block : Block s [p] 0 given m.constraints)
    (ok : reaches m p objective) : ∃ x, m.Feasible x ∧ m.objective x = objective := by
  simp only [reaches, Bool.and_eq_true, Vector.meets_iff] at ok
  have ⟨scales, whole⟩ := Vector.isPoint_sound ok.1.1
  refine ⟨p.point, ⟨fun c hc => (scales.meets c).mp (block.met p (by simp) c hc), whole⟩, ?_⟩
  have : value p.point m.costs = _ := (scales.meets (.equal ..)).mp ⟨ok.1.2, ok.2⟩
  rw [Model.objective, this, Rat.sub_add_cancel]

/-- `p` is a point, and the ray `r` breaks the fact `level`. -/
def escapes (m : Model) (p r : Vector) (level : Fact) : Bool :=
  p.isPoint m.integers && Nat.beq (r.plus 0) (r.minus 0) && !r.meets level

/-- Whole steps along the ray stay feasible, and take `sign * objective` below any number. -/
theorem escape {p r level} (sign : Rat) (block : Block s [p, r] 0 given m.constraints)
    (ok : escapes m p r level) (slack : ∀ y, level.slack y = sign * (factOf m.costs 0).slack y)
    (target : Rat) : ∃ x, m.Feasible x ∧ sign * m.objective x < target := by
  simp only [escapes, Bool.and_eq_true, Nat.beq_eq, Bool.not_eq_true', ← Bool.not_eq_true,
    Vector.meets_iff, Fact.Holds, slack, Rat.not_le] at ok
  have ⟨scales, whole⟩ := Vector.isPoint_sound ok.1.1
  have still : r.get 0 = 0 := by rw [Vector.get, ok.1.2, Rat.sub_self]
  let d j := r.get (j + 1)
  have falls : 0 < -(sign * value d m.costs) := by
    have ⟨scale, positive, equal⟩ := slack_factOf m.costs 0
    have : scale * (sign * value d m.costs) < 0 := by have := ok.2; rw [equal] at this; grind only
    exact Rat.neg_lt_neg ((Rat.mul_neg_iff_of_pos_left positive).mp this)
  let far := (sign * m.objective p.point - target) / -(sign * value d m.costs)
  let t := (far.floor + 1).toNat
  have enough : far < t := Std.lt_of_lt_of_le far.lt_floor_add_one
    (Rat.intCast_le_intCast.mpr (Int.self_le_toNat _))
  refine ⟨fun j => p.point j + t * d j, ⟨fun c hc => ?_, fun j hj => ?_⟩, ?_⟩
  · let y k := p.get k + p.get 0 * t * r.get k
    have moved : Scales y fun j => p.point j + t * d j := by
      simp only [Scales, y, d, still, scales.2, Rat.mul_zero, Rat.add_zero]
      exact ⟨scales.1, fun j => by rw [Rat.mul_add, Rat.mul_assoc]⟩
    have linear (g : Form) : g.eval y = g.eval p.get + p.get 0 * t * g.eval r.get := by
      induction g with
      | nil => simp [Rat.add_zero]
      | cons k a g ih => simp only [Form.eval_cons, ih]; simp only [y]; grind only
    have keeps (f : Fact) (a : f.Holds p.get) (b : f.Holds r.get) : f.Holds y := by
      have := Rat.add_nonneg a <|
        Rat.mul_nonneg (Rat.mul_nonneg (Rat.le_of_lt scales.1) (Rat.natCast_nonneg (a := t))) b
      simp only [Fact.Holds, Fact.slack, linear] at this ⊢
      exact Std.le_trans this (Std.le_of_eq (by grind only))
    have ⟨a, b⟩ := And.intro (block.met p (by simp) c hc) (block.met r (by simp) c hc)
    exact (moved.meets c).mp ⟨keeps _ a.1 b.1, keeps _ a.2 b.2⟩
  · have ⟨n, hn⟩ := whole j hj
    exact ⟨n + t * (r.plus (j + 1) - r.minus (j + 1)), by
      simp [hn, d, Vector.get, Rat.intCast_natCast]⟩
  · have linear (terms) :
        value (fun j => p.point j + t * d j) terms = value p.point terms + t * value d terms := by
      induction terms <;> simp only [value, *] <;> grind only
    have := (Rat.div_lt_iff falls).mp enough
    simp only [Model.objective, linear] at this ⊢
    generalize (t : Rat) = steps at this ⊢
    grind only

theorem fallsWithoutEnd {p r} (block : Block s [p, r] 0 given m.constraints)
    (ok : escapes m p r (factOf m.costs 0)) (target : Rat) :
    ∃ x, m.Feasible x ∧ m.objective x < target := by
  simpa using escape 1 block ok (by simp) target

theorem risesWithoutEnd {p r} (block : Block s [p, r] 0 given m.constraints)
    (ok : escapes m p r (factOf m.costs 0).flip) (target : Rat) :
    ∃ x, m.Feasible x ∧ target < m.objective x := by
  simpa [Rat.neg_mul] using escape (-1) block ok (by simp [Fact.slack_flip, Rat.neg_mul]) (-target)

end Claims

/-! ## Models as people write them

A theorem about a small model has `2 * tables - chairs ≤ 13` among its hypotheses. An `Expression`
has that very shape, so its value is that term by definition. -/

inductive Expression where
  | number (a : Rat)
  | column (j : Nat)
  | times (a : Rat) (j : Nat)
  | neg (e : Expression)
  | add (e f : Expression)
  | sub (e f : Expression)

namespace Expression

def eval (x : Nat → Rat) (e : Expression) : Rat :=
  e.rec (fun a => a) x (fun a j => a * x j) (fun _ a => -a) (fun _ _ a b => a + b)
    fun _ _ a b => a - b

def constant (e : Expression) : Rat := e.eval fun _ => 0

/-- The terms of `sign * e`, ahead of some others. -/
def collect (e : Expression) : Rat → List Term → List Term :=
  e.rec (fun _ _ rest => rest) (fun j sign rest => ⟨sign, j⟩ :: rest)
    (fun a j sign rest => ⟨sign * a, j⟩ :: rest) (fun _ e sign => e (-sign))
    (fun _ _ e f sign rest => e sign (f sign rest)) fun _ _ e f sign rest => e sign (f (-sign) rest)

def terms (e : Expression) : List Term := e.collect 1 []

theorem value_terms (x) (e : Expression) : value x e.terms = e.eval x - e.constant := by
  have collected (sign rest) :
      value x (e.collect sign rest) = sign * (e.eval x - e.constant) + value x rest := by
    induction e generalizing sign rest <;> simp only [collect, eval, constant, value] at * <;>
      (try simp only [*]) <;> grind only
  simp [terms, collected, value, Rat.add_zero]

end Expression

inductive Condition where
  | atLeast (e : Expression) (lower : Rat)
  | atMost (e : Expression) (upper : Rat)
  | equal (e : Expression) (side : Rat)
  | between (e : Expression) (lower upper : Rat)

def Condition.Holds (x : Nat → Rat) : Condition → Prop
  | atLeast e lower => lower ≤ e.eval x
  | atMost e upper => e.eval x ≤ upper
  | equal e side => e.eval x = side
  | between e lower upper => lower ≤ e.eval x ∧ e.eval x ≤ upper

def Condition.constraint : Condition → Constraint
  | atLeast e lower => .atLeast e.terms (lower - e.constant)
  | atMost e upper => .atMost e.terms (upper - e.constant)
  | equal e side => .equal e.terms (side - e.constant)
  | between e lower upper => .between e.terms (lower - e.constant) (upper - e.constant)

structure Written where
  objective : Expression
  conditions : List Condition
  integers : List Nat

def Written.model (w : Written) : Model :=
  ⟨w.objective.terms, w.objective.constant, w.conditions.map (·.constraint), w.integers⟩

/-- `p a ∧ p b ∧ ⋯ ∧ last`. -/
def All {α : Type} (p : α → Prop) (items : List α) (last : Prop) : Prop :=
  items.rec last fun a _ rest => p a ∧ rest

theorem all_iff {α : Type} (p : α → Prop) (items last) :
    All p items last ↔ (∀ a ∈ items, p a) ∧ last := by
  induction items with
  | nil => simp [All]
  | cons a items ih => rw [List.forall_mem_cons, and_assoc, ← ih]; rfl

def pointOf (values : List Rat) (j : Nat) : Rat := values.getD j 0

/-- `x`, with each integer column written as the cast of an integer. -/
def Written.cast (w : Written) (x : Nat → Rat) (j : Nat) : Rat :=
  bif w.integers.contains j then ((x j).num : Rat) else x j

theorem Written.means (w : Written) (x) : w.model.objective x = w.objective.eval x ∧
    ((∀ c ∈ w.model.constraints, c.Holds x) ↔ ∀ c ∈ w.conditions, c.Holds x) := by
  have same (c : Condition) : c.constraint.Holds x ↔ c.Holds x := by
    cases c <;> simp only [Condition.constraint, Constraint.Holds, Condition.Holds,
      Expression.value_terms] <;> grind only
  simp only [model, Model.objective, Expression.value_terms, Rat.sub_add_cancel,
    List.forall_mem_map, same, and_self]

/-- What holds of every feasible point follows from the conditions as they are written. -/
theorem Written.every (w : Written) (claim : Rat → Prop)
    (h : ∀ x, w.model.Feasible x → claim (w.model.objective x)) (x : Nat → Rat)
    (conditions : All (·.Holds x) w.conditions True)
    (whole : All (fun j => ∃ n : Int, x j = n) w.integers True) : claim (w.objective.eval x) :=
  (w.means x).1 ▸ h x ⟨(w.means x).2.mpr ((all_iff ..).mp conditions).1, ((all_iff ..).mp whole).1⟩

/-- A feasible point meets the conditions as they are written. -/
theorem Written.some (w : Written) (claim : Rat → Prop)
    (h : ∃ x, w.model.Feasible x ∧ claim (w.model.objective x)) :
    ∃ x, All (·.Holds (w.cast x)) w.conditions (claim (w.objective.eval (w.cast x))) := by
  have ⟨x, feasible, holds⟩ := h
  have same : w.cast x = x := funext fun j => by
    cases integer : w.integers.contains j <;> simp only [cast, integer, cond]
    have ⟨n, hn⟩ := feasible.2 j (List.contains_iff_mem.mp integer)
    rw [hn, Rat.num_intCast]
  exact ⟨x, same.symm ▸ (all_iff ..).mpr ⟨(w.means x).2.mp feasible.1, (w.means x).1 ▸ holds⟩⟩

/-! ## Without loss of generality

Both rules turn one counterexample into another, so they need to know all the given facts. -/

/-- `p` holds of the numbers from `first` up to `stop`. A long range is checked in pieces. -/
def Range (p : Nat → Bool) (first stop : Nat) : Prop := ∀ i, first ≤ i → i < stop → p i

def checkRange (p : Nat → Bool) (first count : Nat) : Bool :=
  count.rec true fun k rest => (evaluated (Nat.add first k) p).rec false (id rest)

theorem Range.sound {p first stop} (ok : checkRange p first (Nat.sub stop first)) :
    Range p first stop := by
  have all (count) (ok : checkRange p first count) : ∀ k < count, p (first + k) := by
    induction count with
    | zero => nofun
    | succ n ih =>
      have : (evaluated (first + n) p).rec false (checkRange p first n) = true := ok
      simp [Bool.rec_eq] at this
      exact fun k hk => (Nat.lt_succ_iff_lt_or_eq.mp hk).elim (ih this.2 k) (· ▸ this.1)
  intro i low high
  exact Nat.add_sub_cancel' low ▸ all _ ok (i - first) (Nat.sub_lt_sub_right low high)

theorem Range.append {p a b c} (h : Range p a b) (k : Range p b c) : Range p a c :=
  fun i low high => (Nat.lt_or_ge i b).elim (h i low) (k i · high)

/-- The mask of the given facts and of the listed ones. -/
def System.granted (s : System) (listed : List Nat) : Nat :=
  listed.rec (Nat.sub (Nat.shiftLeft 1 s.given) 1) fun i _ rest => insert rest i

theorem System.Counterexample.knows {s : System} {y known} {listed : List Nat}
    (h : s.Counterexample y) (all : ∀ i ∈ listed, (s.facts i).Holds y)
    (ok : Nat.beq (Nat.land known (s.granted listed)) known) : s.Knows known y := by
  refine fun i hi => (?_ : s.Knows (s.granted listed) y) i (has_of_land ok hi)
  clear ok
  induction listed with
  | nil =>
    refine fun i hi => h.given i (lt_of_has (Nat.sub_lt ?_ Nat.one_pos) hi)
    exact (Nat.one_shiftLeft _ ▸ Nat.two_pow_pos _ : 0 < 1 <<< s.given)
  | cons i _ ih => exact (ih (List.forall_mem_cons.mp all).2).insert (all i List.mem_cons_self)

/-! ### Mirrors -/

/-- The function that takes `k` to its entry less one, or to itself if it has no entry. -/
def Table.map (t : Table) (k : Nat) : Nat := Nat.rec k (fun image _ => image) (t.get k)

/-- The terms at odd or at even places. -/
def Form.half (f : Form) : Bool → Form :=
  f.rec (fun _ => .nil) fun k a _ rest take => take.rec (rest true) (.cons k a (rest false))

theorem Form.eval_half (y) (f : Form) : (f.half true).eval y + (f.half false).eval y = f.eval y := by
  induction f with
  | nil => exact Rat.add_zero _
  | cons k a f ih =>
    show (cons k a (f.half false)).eval y + (f.half true).eval y = _
    simp only [eval_cons]
    grind only

/-- Merge sort. -/
def Form.sorted (depth : Nat) : Form → Form :=
  depth.rec (fun f => f) fun _ sort f =>
    (f.half false).rec f fun _ _ _ _ => addMul 1 (sort (f.half true)) (sort (f.half false))

theorem Form.eval_sorted (y depth) (f : Form) : (f.sorted depth).eval y = f.eval y := by
  induction depth generalizing f with
  | zero => rfl
  | succ n ih =>
    have either (g : Form) : eval y (g.rec f fun _ _ _ _ =>
        addMul 1 ((f.half true).sorted n) ((f.half false).sorted n)) = f.eval y := by
      cases g <;> simp [ih, eval_half]
    exact either _

def Form.image (to : Nat → Nat) (f : Form) : Form :=
  sorted 64 (f.rec .nil fun k a _ rest => evaluated (to k) fun k => .cons k a rest)

theorem Form.eval_image (y to) (f : Form) : (f.image to).eval y = f.eval fun k => y (to k) := by
  rw [image, eval_sorted]
  induction f <;> simp_all

/-- Fact `j` is the image of fact `i`. -/
def System.maps (s : System) (to : Nat → Nat) (i j : Nat) : Bool :=
  Fact.same ⟨(evaluated i s.facts).small.image to, (evaluated i s.facts).big.image to⟩
    (evaluated j s.facts)

theorem System.maps_iff {s : System} {to i j} (ok : s.maps to i j) (y) :
    (s.facts j).Holds y ↔ (s.facts i).Holds fun k => y (to k) := by
  have := Fact.eq_of_same ok
  simp only [evaluated_eq] at this
  simp only [← this, Fact.Holds, Fact.slack, Form.eval_image]

def System.Symmetry (s : System) (to : Nat → Nat) : Prop :=
  ∀ y, s.Counterexample y → s.Counterexample fun k => y (to k)

/-- The image of the given fact `i` is the given fact `twin i`. -/
def keepsFact (s : System) (to twin : Nat → Nat) (i : Nat) : Bool :=
  Nat.blt (twin i) s.given && s.maps to i (twin i)

def keepsClaim (s : System) (to : Nat → Nat) (keys : Nat) : Bool :=
  Nat.beq (to 0) 0 && s.maps to s.claim s.claim && Nat.blt s.whole (Nat.shiftLeft 1 keys) &&
    checkRange (fun k => !has s.whole k || has s.whole (to k)) 0 keys

theorem System.Symmetry.sound {s : System} {to twin} (keys : Nat)
    (facts : Range (keepsFact s to twin) 0 s.given) (ok : keepsClaim s to keys) : s.Symmetry to := by
  simp only [keepsClaim, Bool.and_eq_true, Nat.beq_eq, Nat.blt_eq] at ok
  obtain ⟨⟨⟨unit, claim⟩, few⟩, whole⟩ := ok
  refine fun y h => ⟨unit.symm ▸ h.unit, fun k hk => h.whole _ ?_, fun i hi => ?_, ?_⟩
  · simpa [hk] using Range.sound (stop := keys) whole k k.zero_le (lt_of_has few hk)
  · have ⟨given, maps⟩ := Bool.and_eq_true_iff.mp (facts i i.zero_le hi)
    exact (maps_iff maps y).mp (h.given _ (Nat.blt_eq ▸ given))
  · exact mt (maps_iff claim y).mpr h.breaks

/-- Each pair is an assumption of the proved fact, with its image, which is known. -/
def mirrors (s : System) (to : Nat → Nat) (pairs : List (Nat × Nat))
    (assumed fact known image : Nat) : Bool :=
  s.maps to fact image && pairs.all (fun p => has known p.2 && s.maps to p.1 p.2) &&
    Nat.beq (Nat.land assumed (s.granted (pairs.map (·.1)))) assumed

/-- The rule `mirror`: the image of a fact follows from the images of its assumptions. -/
theorem System.Proves.mirror {s : System} {to assumed fact known image}
    (proof : s.Proves assumed fact) (symmetry : s.Symmetry to) (pairs : List (Nat × Nat))
    (ok : mirrors s to pairs assumed fact known image) : s.Proves known image := by
  simp only [mirrors, Bool.and_eq_true, List.all_eq_true] at ok
  intro y counter knows
  refine (maps_iff ok.1.1 y).mpr (proof _ (symmetry y counter) ((symmetry y counter).knows ?_ ok.2))
  exact List.forall_mem_map.mpr fun p hp => (maps_iff (ok.1.2 p hp).2 y).mp (knows _ (ok.1.2 p hp).1)

/-! ### Dominated columns -/

/-- A bound that ends a move, the fact that it is reached, and the proof of the new fact there. -/
structure Stop where
  bound : Nat
  reached : Nat
  proof : Proof

/-- A move of some keys that keeps the bounds in `box`. What it harms is `implied` by those. -/
structure Move where
  keys : List Nat
  rates : Vector
  box : List Nat
  stops : List Stop
  implied : List (Nat × Proof)

def Move.r (m : Move) : Vector :=
  let within (rate : Nat → Nat) (k : Nat) := bif m.keys.any (Nat.beq k) then rate k else 0
  ⟨within m.rates.plus, within m.rates.minus⟩

theorem Move.still (m : Move) {k} (h : k ∉ m.keys) : m.r.get k = 0 := by
  have : m.keys.any (Nat.beq k) = false := by simpa using fun i hi (same : k = i) => h (same ▸ hi)
  simp [Vector.get, r, this, Rat.sub_self]

def Form.keys (f : Form) : List Nat := f.rec [] fun k _ _ rest => k :: rest

/-- Fact `i` is listed in `index` under each of its columns. So a move need not look at the others. -/
def isIndexed (s : System) (index : Table) (i : Nat) : Bool :=
  ((evaluated i s.facts).small.keys ++ (evaluated i s.facts).big.keys).all fun k =>
    Nat.beq k 0 || (unpack (evaluated k index.get)).keys.any (Nat.beq i)

/-- The system in which nothing is given. -/
def System.bare (s : System) : System := ⟨s.facts, s.whole, s.claim, 0⟩

def Move.keeps (m : Move) (s : System) (i : Nat) : Bool :=
  m.r.meets (evaluated i s.facts) ||
    m.implied.any fun p => Nat.beq p.1 i && p.2.check s.bare [] (s.bare.granted m.box) i

/-- Each step of the move takes 1 from the slack of this fact, which is whole. -/
def countsDown (whole : Nat) (r : Vector) (f : Fact) : Bool :=
  f.small.within whole && f.big.within whole &&
    Nat.beq (Nat.add (f.small.dot r.plus) (f.big.dot r.minus))
      (Nat.add (f.big.dot r.plus) (f.small.dot r.minus)).succ

def Move.staysWhole (m : Move) (s : System) : Bool :=
  m.stops.all (fun stop => countsDown s.whole m.r (s.facts stop.bound)) ||
    m.keys.all fun k => !has s.whole k

def Move.keepsGiven (m : Move) (s : System) (index : Table) : Bool :=
  m.keys.all fun k => !Nat.beq k 0 && (unpack (index.get k)).keys.all (m.keeps s)

theorem Move.keepsGiven_sound {m : Move} {s index i} (indexed : isIndexed s index i)
    (ok : m.keepsGiven s index) : m.keeps s i := by
  simp only [keepsGiven, isIndexed, evaluated_eq, List.all_eq_true, Bool.and_eq_true, Bool.or_eq_true,
    List.any_eq_true, Bool.not_eq_true', ← Bool.not_eq_true, Nat.beq_eq] at ok indexed
  refine Classical.byContradiction fun harmed => harmed ?_
  have zero (f : Form) (h : ∀ k ∈ f.keys, k ∉ m.keys) : f.eval m.r.get = 0 := by
    induction f with
    | nil => rfl
    | cons k a f ih =>
      have ⟨first, rest⟩ := List.forall_mem_cons.mp h
      simp [m.still first, ih rest, Rat.add_zero]
  have ⟨small, big⟩ := List.forall_mem_append.mp fun k hk (moved : k ∈ m.keys) =>
    (indexed k hk).elim (ok k moved).1 fun ⟨j, hj, same⟩ => harmed (same ▸ (ok k moved).2 j hj)
  simp [keeps, Vector.meets_iff, Fact.Holds, Fact.slack, zero _ small, zero _ big, Rat.sub_self]

def Move.check (m : Move) (s : System) (listed : List Nat) (fact assumed known : Nat) : Bool :=
  m.keys.all (!Nat.beq · 0) && m.r.meets (s.facts s.claim).flip && m.staysWhole s &&
    !m.stops.isEmpty &&
    m.stops.all (fun stop => has known stop.bound && !m.r.meets (s.facts stop.bound) &&
      opposite (s.facts stop.reached) (s.facts stop.bound) &&
      stop.proof.check s.bare [] (insert (s.bare.granted m.box) stop.reached) fact) &&
    m.box.all (fun i => has known i &&
      (m.r.meets (s.facts i) || m.stops.any fun stop => Nat.beq stop.bound i)) &&
    listed.all (fun i => has known i && m.keeps s i) &&
    Nat.beq (Nat.land assumed (s.granted (fact :: listed))) assumed

theorem exists_least {α : Type} (size : α → Rat) :
    ∀ items : List α, items ≠ [] → ∃ a ∈ items, ∀ b ∈ items, size a ≤ size b
  | [a], _ => ⟨a, by simp, by simp⟩
  | a :: b :: rest, _ => by
    have ⟨c, hc, least⟩ := exists_least size (b :: rest) nofun
    rcases Rat.le_total (a := size a) (b := size c) with h | h
    · exact ⟨a, by simp,
        List.forall_mem_cons.mpr ⟨Rat.le_refl, fun d hd => Rat.le_trans h (least d hd)⟩⟩
    · exact ⟨c, List.mem_cons_of_mem _ hc, List.forall_mem_cons.mpr ⟨h, least⟩⟩

theorem Fact.slack_moved (f : Fact) (y r : Nat → Rat) (t : Rat) :
    f.slack (fun k => y k + t * r k) = f.slack y + t * f.slack r := by
  have linear (g : Form) : g.eval (fun k => y k + t * r k) = g.eval y + t * g.eval r := by
    induction g <;> simp only [Form.eval_nil, Form.eval_cons, *] <;> grind only
  simp only [slack, linear]
  grind only

/-- A point can move until the first of some facts has no slack left. -/
theorem exists_move {α : Type} (fact : α → Fact) (stops : List α) (y r : Nat → Rat)
    (some : stops ≠ []) (h : ∀ a ∈ stops, (fact a).Holds y ∧ ¬ (fact a).Holds r) :
    ∃ t : Rat, 0 ≤ t ∧ (∃ a ∈ stops, (fact a).slack y + t * (fact a).slack r = 0) ∧
      ∀ a ∈ stops, 0 ≤ (fact a).slack y + t * (fact a).slack r := by
  let time a := (fact a).slack y / -(fact a).slack r
  have rate (a) (ha : a ∈ stops) : 0 < -(fact a).slack r := Rat.neg_lt_neg (Rat.not_le.mp (h a ha).2)
  have ends (a) (ha : a ∈ stops) : time a * -(fact a).slack r = (fact a).slack y :=
    Rat.div_mul_cancel (Rat.ne_of_gt (rate a ha))
  have ⟨a, ha, least⟩ := exists_least time stops some
  refine ⟨time a, Rat.le_of_mul_le_mul_right ?_ (rate a ha), ⟨a, ha, ?_⟩, fun b hb => ?_⟩
  · rw [ends a ha, Rat.zero_mul]; exact (h a ha).1
  · rw [← ends a ha, Rat.mul_neg, Rat.neg_add_cancel]
  · have := Rat.mul_le_mul_of_nonneg_right (least b hb) (Rat.le_of_lt (rate b hb))
    rw [ends b hb, Rat.mul_neg] at this
    grind only

theorem Move.whole {m : Move} {s : System} {y stop} {t : Rat} (ok : m.staysWhole s)
    (whole : Whole s.whole y) (listed : stop ∈ m.stops)
    (ends : (s.facts stop.bound).slack y + t * (s.facts stop.bound).slack m.r.get = 0) :
    Whole s.whole fun k => y k + t * m.r.get k := by
  simp only [staysWhole, countsDown, Bool.or_eq_true, Bool.and_eq_true, List.all_eq_true] at ok
  intro k hk
  have ⟨n, hn⟩ := whole k hk
  rcases ok with counts | still
  · have ⟨⟨small, big⟩, one⟩ := counts stop listed
    have ⟨⟨a, ha⟩, b, hb⟩ := And.intro (Form.whole whole small) (Form.whole whole big)
    have one := congrArg (Nat.cast (R := Rat)) (Nat.eq_of_beq_eq_true one)
    simp only [Nat.add_eq, Nat.succ_eq_add_one, Rat.natCast_add, Rat.natCast_ofNat] at one
    have : (s.facts stop.bound).slack m.r.get = -1 := by
      simp only [Fact.slack, Vector.eval]; grind only
    rw [this, Fact.slack, ha, hb] at ends
    have : t = b - a := by grind only
    exact ⟨n + (b - a) * (m.r.plus k - m.r.minus k), by simp [hn, this, Vector.get, Rat.intCast_natCast]⟩
  · exact ⟨n, by simp [hn, m.still fun moved => by simpa [hk] using still k moved, Rat.add_zero]⟩

/-- The rule `dominated`: a counterexample could be moved until it meets the fact, and would still
meet the other assumptions, which are `listed`. -/
theorem System.Proves.dominated {s : System} {assumed known} (proof : s.Proves assumed s.claim)
    {index} (indexed : Range (isIndexed s index) 0 s.given) (m : Move) (listed : List Nat) (fact : Nat)
    (given : m.keepsGiven s index) (ok : m.check s listed fact assumed known) : s.Proves known s.claim := by
  simp only [Move.check, Bool.and_eq_true, List.all_eq_true, Bool.or_eq_true, List.any_eq_true,
    Bool.not_eq_true', ← Bool.not_eq_true, Vector.meets_iff, List.isEmpty_iff] at ok
  obtain ⟨⟨⟨⟨⟨⟨⟨still, claim⟩, whole⟩, some⟩, stops⟩, box⟩, kept⟩, granted⟩ := ok
  intro y counter knows
  have ⟨t, forward, ⟨stop, first, ends⟩, within⟩ := exists_move (s.facts ·.bound) m.stops y m.r.get
    some fun a ha => ⟨knows _ (stops a ha).1.1.1, (stops a ha).1.1.2⟩
  let z k := y k + t * m.r.get k
  have moved (f : Fact) : f.slack z = _ := f.slack_moved y m.r.get t
  have unharmed {f : Fact} (a : f.Holds y) (b : f.Holds m.r.get) : f.Holds z := by
    rw [Fact.Holds, moved]; exact Rat.add_nonneg a (Rat.mul_nonneg forward b)
  have bare : s.bare.Counterexample z := by
    refine ⟨?_, Move.whole whole counter.whole first ends, nofun,
      fun (h : (s.facts s.claim).Holds z) => counter.breaks ?_⟩
    · simp [z, counter.unit, m.still fun moved => still 0 moved rfl, Rat.add_zero]
    · have := Rat.mul_nonneg forward claim
      rw [Fact.slack_flip, Rat.mul_neg] at this
      rw [Fact.Holds, moved] at h
      unfold Fact.Holds
      grind only
  have inside : s.bare.Knows (s.bare.granted m.box) z := by
    refine bare.knows (listed := m.box) (fun i hi => ?_) (Nat.beq_eq ▸ Nat.and_self _)
    rcases (box i hi).2 with free | ⟨a, ha, same⟩
    · exact unharmed (knows i (box i hi).1) free
    · show 0 ≤ (s.facts i).slack z
      rw [moved, ← Nat.eq_of_beq_eq_true same]; exact within a ha
  have keeps {i} (before : (s.facts i).Holds y) (ok : m.keeps s i) : (s.facts i).Holds z := by
    simp only [Move.keeps, Bool.or_eq_true, List.any_eq_true, Bool.and_eq_true, evaluated_eq,
      Vector.meets_iff] at ok
    exact ok.elim (unharmed before) fun ⟨p, _, _, ok⟩ => Proof.sound [] p.2 ok z bare inside
  have reached : (s.facts stop.reached).Holds z := by
    rw [Fact.eq_of_same (stops stop first).1.2, Fact.Holds, Fact.slack_flip, moved, ends]
    exact Rat.le_refl
  have twin : s.Counterexample z := ⟨bare.unit, bare.whole,
    fun i hi => keeps (counter.given i hi) (m.keepsGiven_sound (indexed i i.zero_le hi) given),
    bare.breaks⟩
  refine absurd (proof z twin (twin.knows (List.forall_mem_cons.mpr ⟨?_, ?_⟩) granted)) twin.breaks
  · exact Proof.sound [] _ (stops stop first).2 z bare (inside.insert reached)
  · exact fun i hi => keeps (knows i (kept i hi).1) (kept i hi).2

attribute [irreducible] checkRange keepsClaim mirrors Move.keepsGiven Move.check

-- Only the kernel is to run the checks. Were one to fail, Lean would otherwise run it again, far
-- more slowly, to word its message.
attribute [irreducible] Proof.check checkBlock concludes reaches escapes

end
end ExactLP.Checker
