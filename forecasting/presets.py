"""The papers' own settings, as starting points for any series."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, msg
from forecasting.models.base import Spec
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.models.hybrids.residual import ResidualHybrid
from forecasting.models.learners.elm import Elm
from forecasting.models.learners.mlp import Mlp
from forecasting.models.sarima import Sarima
from forecasting.models.tbats import Tbats
from forecasting.models.wfts import Wfts
from forecasting.preparation.history import History
from forecasting.preparation.pipeline import prepare
from forecasting.ssa.decomposition import decompose
from forecasting.ssa.grouping import frequency_bands

Rule: TypeAlias = Literal["chen", "yu", "cheng", "lee"]
RULES: tuple[Rule, ...] = ("chen", "yu", "cheng", "lee")
TEXTBOOK_ELM = Elm(ridge=0, networks=1, difference="none", transform="none")
BALI_UNIVERSE = (-190_000.0, 110_000.0)
_LONGEST_WINDOW = 500  # half of a long daily series would take minutes to decompose


@dataclass(frozen=True)
class Preset:
    """A paper's model. `build` takes the training series, on which windows and ranges depend."""

    title: Message
    build: Callable[[pd.Series], Spec]


def trend_and_three_pairs(train: pd.Series) -> BasicSsa:
    """Return the SSA of Clarissa et al., with the groups 1 | 2-3 | 4-5 | 6-7.

    On their 120 months, the window is 59.
    """
    window = _window(len(train) // 2 - 1)
    groups = [group for group in ((1,), (2, 3), (4, 5), (6, 7)) if max(group) < window]
    return BasicSsa.build(window=window, groups=groups)


def ssa_wfts(train: pd.Series, rule: Rule) -> ResidualHybrid:
    """Return the SSA-WFTS of Clarissa et al., with sixty states.

    The universe is the paper's if that suits the residuals, and otherwise their range.
    """
    base = trend_and_three_pairs(train)
    residuals = (train - base.fit(train).fitted).dropna()
    low, high = BALI_UNIVERSE
    suits = residuals.between(low, high).all() and np.ptp(residuals.to_numpy()) > (high - low) / 2
    fuzzy = Wfts(rule=rule, intervals=60, universe=BALI_UNIVERSE if suits else None)
    return ResidualHybrid(base=base, partner=fuzzy)


def first_ten(train: pd.Series, partner: Spec) -> BasicSsa:
    """Return Fajar's design: a window of half the series, and ten groups of one component."""
    window = _window(len(train) // 2)
    groups = [[number] for number in range(1, min(10, window) + 1)]
    return BasicSsa.build(window=window, groups=groups, partner=partner)


def banded(train: pd.Series, partner: Spec, divisor: int = 10, bands: int = 8) -> BasicSsa:
    """Return the design of Setiawan et al., which groups components by frequency band.

    The window is the length over `divisor`. The defaults are their choice for twelve months ahead.
    """
    window = _window(len(train) // divisor)
    ssa = decompose(prepare(History.of(train)).history.series, window)
    groups = frequency_bands(ssa, bands).groups
    return BasicSsa.build(window=window, groups=groups, partner=partner)


def indexed_sarima(partner: Spec) -> ResidualHybrid:
    """Return the design of Waciko and Ismail, who take no logs."""
    return ResidualHybrid(base=Sarima(transform="none"), partner=partner, seasonal_index=True)


def _window(wanted: int) -> int:
    return min(max(wanted, 2), _LONGEST_WINDOW)


# Each key starts with its paper's first author, so that none is also a name in the catalogue.
PRESETS = {
    "clarissa-ssa": Preset(
        msg("SSA, trend and three pairs (Clarissa et al.)"), trend_and_three_pairs
    ),
    **{
        f"clarissa-{rule}": Preset(
            msg("SSA-WFTS {rule} (Clarissa et al.)", rule=rule.title()),
            partial(ssa_wfts, rule=rule),
        )
        for rule in RULES
    },
    "fajar-ssa": Preset(
        msg("SSA, ten components (Fajar)"), partial(first_ten, partner=Recurrence())
    ),
    "fajar-ssa-elm": Preset(msg("SSA-ELM (Fajar)"), partial(first_ten, partner=Elm())),
    "fajar-ssa-textbook": Preset(
        msg("SSA-ELM with textbook ELMs (Fajar)"), partial(first_ten, partner=TEXTBOOK_ELM)
    ),
    "fajar-textbook": Preset(msg("Textbook ELM (Fajar)"), lambda _: TEXTBOOK_ELM),
    "setiawan": Preset(msg("SSA-TBATS (Setiawan et al.)"), partial(banded, partner=Tbats())),
    "waciko-elm": Preset(msg("SARIMA-ELM (Waciko and Ismail)"), lambda _: indexed_sarima(Elm())),
    "waciko-mlp": Preset(msg("SARIMA-MLP (Waciko and Ismail)"), lambda _: indexed_sarima(Mlp())),
}
