"""The recommended model."""

from forecasting.models.base import Fit, Spec
from forecasting.models.combination import Combination
from forecasting.models.elm import Elm
from forecasting.models.history import History
from forecasting.models.naive import SeasonalNaive
from forecasting.models.sequential_hybrid import SequentialHybrid
from forecasting.models.theta import Theta


class Auto(Spec):
    """A robust combination of SSA hybrids and classical models."""

    kind = "auto"
    title = "Recommended blend"

    def _fit(self, history: History) -> Fit:
        members = {
            "SSA-Theta": SequentialHybrid(partner=Theta()),
            "ELM": Elm(),
            "Seasonal naive": SeasonalNaive(),
        }
        return Combination(members=tuple(members.values()), names=tuple(members)).fit_part(history)
