"""Users' names in a Lean file, where they must stay text: such a file can run code.

A name appears in two kinds of place. In a line comment only a line break could end it. As a
variable or a hypothesis it is one identifier, between « and » unless it is plain and no keyword.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from certificates.errors import printable

from ..renaming import fitted

_LONGEST = 80
_PLAIN = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
#: What a theorem mentions after its binders, and what Lean gives a meaning even between « and ».
_RESERVED = frozenset(
    {"Rat", "Int", "False", "rfl", "ExactLP", "Certificate", "Question", "_root_", "_hyg"}
)
_KEYWORDS = re.compile(
    r"""Prop|Sort|StateRefT|Type|abbrev|at|attribute|axiom|bif|break|by|calc|catch|class|coinductive
    |continue|def|deriving|do|dsimproc|elab|else|end|example|exists|export|extends|finally|for
    |forall|from|fun|generalizing|haveI?|hiding|idbg|if|import|in|include|inductive|inferInstanceAs
    |infix[lr]?|initialize|instance|lemma|letI?|local|(log|throw)Named\w+|macro|match(es)?|meta|mut
    |mutual|namespace|nofun|nomatch|noncomputable|nonrec|notation|omit|opaque|open|partial|postfix
    |prefix|private|protected|public|renaming|repeat|return|scoped|seal|section|show|simproc|sorry
    |structure|suffices|syntax|then|theorem|try|universe|unless|unsafe|unseal|until|using|variable
    |where|while|with
    |add_decl_doc|assert_not_\w+|binder_predicate|by_elab|dbg_trace|decreasing_by|docs_to_verso
    |eval_pr(ec|io)|include_str|init_(grind_norm|quot)|let_(delayed|expr|fun|tmp)|match_expr
    |max_prec|mod_cast|nat_lit|no_index|norm_cast_add_elim|recommended_spelling|run_(cmd|elab|meta)
    |set_(library_suggestions|option)|show_term(_elab)?|termination_by|unif_hint|unlock_limits
    |with_weak_namespace|without_expected_type|\w+_(decl|fixpoint|parser|rules)
    |(builtin|cbv|declare|deprecated|grind|register|tactic)_\w+""",
    re.VERBOSE,
)


def comment(text: str) -> str:
    """A comment that runs to the end of its line, whatever the text holds.

    >>> print(comment("-/ x\\n#eval 1"))
    -- -/ x\\n#eval 1
    """
    return f"-- {printable(text)}"


def distinct(wishes: Sequence[str]) -> tuple[str, ...]:
    """Different names that Lean can hold, as near to these as may be. Earlier ones come first.

    >>> distinct(["x", "Rat", "a»b", "", "x"])
    ('x', 'Rat_', 'a_b', 'unnamed', 'x_2')
    """
    first = {wish: k for k, wish in reversed(list(enumerate(wishes)))}
    # A repeated name gets a tail that `_fit` takes off again, so that it counts as changed.
    marked = [wish if first[wish] == k else wish + "\0" for k, wish in enumerate(wishes)]
    return fitted(marked, lambda wish: _fit(wish.removesuffix("\0")))


def _fit(name: str) -> str:
    # Beyond ASCII only letters and digits stay, so that nothing even looks like a closing quote.
    name = "".join(c if " " <= c <= "~" or c.isalnum() else "_" for c in name[:_LONGEST])
    if not name.strip(" _"):
        return "unnamed"
    return name + "_" if name in _RESERVED else name


def identifier(name: str) -> str:
    """How one of the `distinct` names is written.

    >>> identifier("chairs"), identifier("x[1]"), identifier("end")
    ('chairs', '«x[1]»', '«end»')
    """
    return name if _PLAIN.fullmatch(name) and not _KEYWORDS.fullmatch(name) else f"«{name}»"
