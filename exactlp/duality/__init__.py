"""Duality as a toolkit: other forms of a model, weaker claims, and complementary slackness."""

from .claims import Claim, approximation, bound, repair
from .dual import DualForm, dual_form
from .form import Form
from .slack import SlackForm, slack_form
from .slackness import Optimality, optimality
from .standard import StandardForm, standard_form

__all__ = [
    "Claim",
    "DualForm",
    "Form",
    "Optimality",
    "SlackForm",
    "StandardForm",
    "approximation",
    "bound",
    "dual_form",
    "optimality",
    "repair",
    "slack_form",
    "standard_form",
]
