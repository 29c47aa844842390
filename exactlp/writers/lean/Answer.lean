/-! # What it means to be nearly feasible -/

section
open ExactLP

def magnitude (a : Rat) : Rat := if a < 0 then -a else a

/-- The size of a row at a point: the largest of `|side|`, each `|a * x j|` and each `min 1 |a|`. -/
def rowSize (x : Nat → Rat) (side : Rat) : List Term → Rat
  | [] => magnitude side
  | ⟨a, j⟩ :: rest => max (max (magnitude (a * x j)) (min 1 (magnitude a))) (rowSize x side rest)

/-- A row may be beyond its side by `v` times its size, unless all in it is whole. -/
def excused (m : Model) (v : Rat) (x : Nat → Rat) (terms : List Term) (side excess : Rat) : Bool :=
  excess ≤ 0 ||
    (excess ≤ v * rowSize x side terms &&
      !(side.den == 1 && terms.all fun t => t.coefficient.den == 1 && m.integers.contains t.column))

def nearlyHolds (m : Model) (v : Rat) (x : Nat → Rat) : Constraint → Bool :=
  let lower terms side := excused m v x terms side (side - value x terms)
  let upper terms side := excused m v x terms side (value x terms - side)
  fun
  | .atLeast terms side => lower terms side
  | .atMost terms side => upper terms side
  | .equal terms side => lower terms side && upper terms side
  | .between terms low high => lower terms low && upper terms high
  | .free _ => true
  | .nonnegative j => lower [⟨1, j⟩] 0

/-- The integer columns are whole, and no row or bound has a relative violation above `v`. -/
def NearlyFeasible (m : Model) (v : Rat) (x : Nat → Rat) : Prop :=
  m.constraints.all (nearlyHolds m v x) ∧ m.integers.all fun j => (x j).den == 1

theorem allOfBoth {p : Constraint → Bool} {front back : List Constraint} (a : front.all p)
    (b : back.all p) : (front ++ back).all p := by rw [List.all_append, a, b]; rfl

end
