"""The papers' verdicts in words: which of two scores is the better."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from forecasting.core.messages import N_, Message, Text, msg
from forecasting.evaluation.significance import Standing

REPEATING = msg("repeating last year")


def tally(errors: Iterable[float], rivals: Iterable[float]) -> dict[str, Any]:
    """Count the wins, ties and losses over several tests, as facts for a message."""
    counts = Counter(map(Standing.of, errors, rivals))
    return {
        "wins": counts[Standing.WON],
        "ties": counts[Standing.TIED],
        "losses": counts[Standing.LOST],
    }


_SENTENCES = {
    Standing.WON: N_("{model!c} ({score:,.2f}%) beats {rival} ({other:,.2f}%)."),
    Standing.TIED: N_("{model!c} ({score:,.2f}%) ties with {rival} ({other:,.2f}%)."),
    Standing.LOST: N_("{model!c} ({score:,.2f}%) loses to {rival} ({other:,.2f}%)."),
    Standing.UNSCORED: N_("{model!c} and {rival} could not be compared."),
}


@dataclass(frozen=True)
class HeadToHead:
    """Two models' MAPEs on one test."""

    model: Text
    score: float
    rival: Text
    other: float

    @property
    def standing(self) -> Standing:
        return Standing.of(self.score, self.other)

    @property
    def sentence(self) -> Message:
        template = _SENTENCES[self.standing]
        return msg(template, model=self.model, score=self.score, rival=self.rival, other=self.other)


@dataclass(frozen=True)
class PaperVerdict:
    """Whether a paper's claim holds, and whether its method beats seasonal naive."""

    test: Message  # the data and the months on which the claim was tried
    claim: HeadToHead  # the paper's method against the best of the rivals that it is said to beat
    naive: HeadToHead  # a true forecast by that method against repeating last year
