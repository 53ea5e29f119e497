"""What the latest change did: the rehearsal score, the separation, and what is left."""

from dataclasses import replace

import numpy as np

from forecasting.core.messages import Message, msg, named
from forecasting.evaluation.metrics import show_p
from forecasting.evaluation.significance import LEVEL
from forecasting.models.hybrids.split import REMAINDER
from forecasting.models.seasonality import seasonal_strength
from forecasting.project.grouping_result import GroupingResult
from forecasting.ssa.spectrum import describe_period
from forecasting.ui.common import bench
from forecasting.ui.common.cards import Card, cards
from forecasting.ui.common.rehearsal import rehearse, score_card
from forecasting.ui.decompose.session import Session

_GOOD, _FAIR = 0.3, 0.5  # the largest w-correlation between two parts
_WEAK = 0.3  # a seasonal strength


def feedback(session: Session) -> None:
    study, project = session.study, session.study.project
    rehearsal = rehearse(project, project.workbench.spec, "decompose")
    score = [score_card(rehearsal, bench.score_before(project, rehearsal))] if rehearsal else []
    if project.workbench.shows_whole:
        span = msg("On the training data only, to {last}", last=project.train.index[-1])
        score = [replace(card, details=(*card.details, span)) for card in score]
    cards([*score, separation(study), remainder(study)])


def separation(study: GroupingResult) -> Card:
    overlap, label = study.review.overlap, msg("Separation")
    names = [*study.split.names, named(REMAINDER)]
    detail = msg("Nothing overlaps")
    if overlap.strength >= 0.005:
        first, second = names[overlap.first], names[overlap.second]
        detail = msg(
            "{first} and {second}: {tie:.2f}", first=first, second=second, tie=overlap.strength
        )
    warnings = _split_pairs(study)
    if overlap.strength < _GOOD:
        return Card(label, msg("Good"), (detail,), "good", warnings)
    history, model = study.split.history, study.model
    is_default = model.groups_by_season and history.usable_season > 1
    if is_default and seasonal_strength(history.values, history.season) < _WEAK:
        return Card(label, msg("Weak seasons"), (detail,))  # no fault of the grouping
    if overlap.strength < _FAIR:
        return Card(label, msg("Fair"), (detail,), "fair", warnings)
    return Card(label, msg("Poor"), (detail,), "poor", warnings)


def remainder(study: GroupingResult) -> Card:
    review, history, label = study.review, study.split.history, named(REMAINDER)
    if review.is_exact:
        return Card(label, msg("None"), (msg("The groups hold the whole series"),))
    if not study.model.has_testable_remainder:
        values = study.prepared.scale.back(history.values)
        missed = values - study.prepared.scale.back(history.values - study.split.remainder)
        size = msg("{share:.1%}", share=np.abs(missed).sum() / np.abs(values).sum())
        return Card(label, size, (msg("of the series, on average"),))
    if np.isnan(review.noise_p):
        return Card(label, msg("Not tested"), (msg("Too short or too flat to judge"),))
    chance = show_p(review.noise_p)
    if review.noise_p >= LEVEL:
        return Card(label, msg("Like noise"), (msg("No pattern found ({p})", p=chance),))
    period = describe_period(review.leftover_frequency, len(history), history.calendar)
    return Card(
        label, msg("Has a pattern"), (msg("Strongest: {period} ({p})", period=period, p=chance),)
    )


def _split_pairs(study: GroupingResult) -> tuple[Message, ...]:
    history = study.split.history
    return tuple(
        msg(
            "Components {first} and {second} are two halves of one cycle of {period}. Keep them "
            "together.",
            first=pair.first,
            second=pair.second,
            period=describe_period(pair.frequency, len(history), history.calendar),
        )
        for pair in study.review.split_pairs
        if not study.model.groups_by_season
    )
