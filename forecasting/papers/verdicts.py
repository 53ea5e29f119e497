"""Whole sentences that set a model's MAPE against seasonal naive's."""

import math
from dataclasses import dataclass

from forecasting.core.messages import N_, Message, Text, msg


@dataclass(frozen=True)
class Verdict:
    """A template for each outcome of one test. They may use `model`, `score` and `naive`."""

    won: str
    lost: str
    unscored: str

    def on(self, model: Text, score: float, naive: float) -> Message:
        if math.isnan(score) or math.isnan(naive):
            return msg(self.unscored, model=model)
        template = self.won if score < naive else self.lost
        return msg(template, model=model, score=score, naive=naive)


ON_ONE_SERIES = Verdict(
    N_("{model} scores {score:,.2f}%, and beats repeating last year ({naive:,.2f}%)."),
    N_("{model} scores {score:,.2f}%, and does not beat repeating last year ({naive:,.2f}%)."),
    N_("{model} could not be scored."),
)
ON_AVERAGE = Verdict(
    N_("On average, {model} scores {score:,.2f}%, and beats repeating last year ({naive:,.2f}%)."),
    N_(
        "On average, {model} scores {score:,.2f}%, and does not beat repeating last year "
        "({naive:,.2f}%)."
    ),
    N_("On average, {model} could not be scored."),
)
ON_2019 = Verdict(
    N_(
        "As a true forecast of 2019, {model} scores {score:,.2f}%, and beats repeating last year "
        "({naive:,.2f}%)."
    ),
    N_(
        "As a true forecast of 2019, {model} scores {score:,.2f}%, and does not beat repeating "
        "last year ({naive:,.2f}%)."
    ),
    N_("As a true forecast of 2019, {model} could not be scored."),
)
ON_A_SHORTER_SPAN = Verdict(
    N_(
        "On our shorter span, {model} scores {score:,.2f}%, and beats repeating last year "
        "({naive:,.2f}%)."
    ),
    N_(
        "On our shorter span, {model} scores {score:,.2f}%, and does not beat repeating last year "
        "({naive:,.2f}%)."
    ),
    N_("On our shorter span, {model} could not be scored."),
)
PICKED_EARLIER = Verdict(
    N_(
        "Picked on earlier months, it scores {score:,.2f}%, and beats repeating last year "
        "({naive:,.2f}%)."
    ),
    N_(
        "Picked on earlier months, it scores {score:,.2f}%, and does not beat repeating last year "
        "({naive:,.2f}%)."
    ),
    N_("Picked on earlier months, it could not be scored."),
)
