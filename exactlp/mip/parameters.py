"""Every choice of the search that is a matter of tuning. None of them can make an answer wrong.

*Work* is counted in rough microseconds, from sizes and pivots alone; see `Context`.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import inf


@dataclass(frozen=True)
class Frequency:
    """How often a part of the search is called. `Schedule` applies it."""

    delay: float = 0  #: the work before its first call
    patience: float = 0  #: after a call, the rest of the search gets this many times its work
    backoff: float = 0  #: each failure in a row adds this share to the patience
    overhead: float = 0  #: work that is added to that of each call
    share: float = inf  #: of all the work, the most that it may have had


@dataclass(frozen=True)
class Parameters:
    """The parameters of one search."""

    off: frozenset[str] = frozenset()  #: parts of the search that are never called, by name

    # Exactly, or in floats
    small_size: int = 150  #: columns and nonzeros, up to which the exact simplex goes first
    small_work: float = 100_000  #: what it gets then: about as long as importing HiGHS takes
    float_bits: int = 200  #: a program with longer numbers is left to the exact simplex
    interior_work: float = 1e6  #: a first relaxation that takes more goes to an interior method
    simplex_size: int = 600  #: a larger exact solve asks HiGHS for a basis

    # Presolve
    most_changes: int = 12  #: of one bound by propagation, since bounds can creep for ever
    finest_tightening: int = 20  #: a continuous column's bound moves by 1/this of its range, or not
    probing_work: float = 1e6  #: the most in one presolve; it gets a tenth if it finds nothing
    probing_size: int = 200_000  #: nonzeros; a larger program is not probed
    probe_work: float = 3000  #: to propagate one value of a binary

    # Cuts
    cutting_work: float = 150_000  #: for a root's cuts, and as much again for each 10,000 nonzeros
    tree_trial: float = 1.5  #: the tree then gets this many times their work, and is given up
    cuts_favour: float = 3  #: unless its bound rises this many times as far as theirs did;
    least_cut_gain: float = 0.25  #: it is also kept if they gained less than this share of the gap;
    least_rise: float = 0.05  #: if they had stalled, and later on: by this share of the gap,
    enough_progress: float = 0.9  #: or unless it closes this share of what was open
    cutting_growth: float = 4  #: the next cuts, or the tree's next trial, get this many times more
    most_rounds: int = 200  #: at one root
    stall_rounds: int = 10  #: the rounds end when this many of them in a row
    stall_share: float = 0.01  #: add less than this share to the gain, or of the gap
    longest_path: int = 10  #: the most rows that aggregation adds up
    divisors: int = 6  #: that are tried for one sum of rows
    flips: int = 4  #: integer columns of one sum that are tried from their farther bound
    tableau_rows: int = 200  #: that are rounded in one round
    most_candidates: int = 1000  #: cuts from one separator in one round
    candidate_entries: int = 200_000  #: and the entries of all the sums that it looks at
    round_cuts: int = 50  #: the most that one round adds, beyond half as many as there are rows
    round_entries: int = 1000  #: likewise, for their entries
    largest_clique: int = 60  #: in literals
    cut_age: int = 2  #: a cut goes back to the pool once it is slack for so many rounds
    pool_size: int = 2000  #: of cuts that wait to be broken again
    usual_cut: int = 50  #: entries; a longer cut must be deeper to rank as high
    most_parallel: float = 0.8  #: the cosine between two cuts of one round
    cuts_repay: float = 0.15  #: cuts that close less than this share of the gap are dropped,
    cuts_burden: float = 1.08  #: if they multiply the rows and nonzeros by more than this,
    cuts_trial: float = 600_000  #: once the tree has had this much work with them
    tree_cuts: Frequency = Frequency(delay=50_000, patience=8, backoff=1)  #: cuts at nodes
    tree_cuts_at_once: int = 10  #: at one node
    longest_tree_cut: int = 25  #: in entries

    # Points
    heuristics: Frequency = Frequency(100_000, patience=1, overhead=1e5)  #: all together
    heuristic: Frequency = Frequency(patience=2, backoff=1.5, overhead=1e5)  #: and each of them
    dive_work: float = 200_000  #: for one dive, beyond a tenth of all the work so far
    whole_delay: float = 10e6  #: before HiGHS gets the whole; a sixth while there is no point
    whole_relaxations: float = 40  #: with a point, at least so many times the first relaxations'
    small_gap: float = 0.005  #: within this of the root's bound, that delay is three times as long
    most_freed: float = 0.5  #: a neighbourhood stops growing once it frees this share of the rest
    sub_mip_nodes: int = 100  #: for HiGHS's integer solver on a part of the program
    whole_nodes: int = 50  #: on the whole program, at first; each call gets four times as many
    fewest_fixed: float = 0.3  #: of the integer columns, for a part to be worth the name
    core_size: float = 3  #: columns for each row, at first; each is 2.5 times the last

    # The tree
    instalment: float = 30_000  #: the work of a tree between the turns of the other parts
    plunge_share: float = 0.6  #: a plunge ends this far from the least bound to the cutoff
    plunge_nodes: int = 200  #: or after this many nodes
    blind_backtracks: int = 3  #: in a plunge, while no point is known
    kept_bases: int = 300_000_000  #: the bytes for the bases of open nodes
    fixing_share: float = 0.12  #: of the free integer columns; fixing fewer does not repay a leaf
    restart_share: float = 0.15  #: the search begins again if the root fixes so many of them,
    early_restart_share: float = 0.5  #: and without ending its rounds of cuts if so many

    # Branching
    reliable: int = 4  #: observations in each direction, after which a pseudocost is believed
    lookahead: int = 6  #: strong branching ends after so many candidates that are no better
    most_tried: int = 30  #: candidates at one node
    trial_pivots: int = 40  #: for each child of a candidate
    strong_share: float = 0.35  #: of the tree's work, for strong branching
    strong_start: int = 60  #: candidates that may be tried whatever it costs
    ryan_foster: Frequency = Frequency(patience=6)  #: adding pairs of rows to split on
    pairs_at_once: int = 8  #: in one call

    # Symmetry and dominated columns
    symmetry_work: float = 200_000  #: to find the symmetries at one node
    symmetry_share: float = 0.3  #: of all the work, for those below the root
    pairs_work: float = 0.5  #: for each nonzero, to find columns that dominate others

    # Lattice forms
    lattice_size: tuple[int, int, int] = 120, 200, 400  #: the most integers, columns and rows
    lattice: Frequency = Frequency(share=0.2)  #: the turns of the tree that splits on them
    small_lattice: Frequency = Frequency(share=0.4)  #: likewise, for a program
    small_lattice_columns: int = 30  #: with no more than so many columns

    # With several jobs
    lending_delay: float = 300_000  #: the work of a tree before it lends nodes
    loan_work: float = 250_000  #: what a worker spends on one loan,
    loan_work_per_entry: float = 20  #: or so much for each entry of the program, if that is more
    loans_ahead: int = 2  #: that are out for each worker

    # Under a time limit
    checking_share: float = 0.2  #: of the work so far, the most that is kept to check leaves
    writing_share: float = 0.02  #: likewise, to write the certificate
    largest_reserve: float = 0.3  #: of the whole limit, the most that is kept in all

    def keeping_all_points(self) -> Parameters:
        """Without symmetry and dominated columns, so that a proof fits more rows or other costs."""
        return replace(self, off=frozenset({*self.off, "symmetry", "dominated"}))
