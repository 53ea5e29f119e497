"""The rehearsal score, as every page shows it."""

from forecasting.core.messages import Message, joined, msg, nmsg
from forecasting.data.frequency import calendar_of
from forecasting.evaluation.backtest import Backtest
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.rehearsal import Rehearsal, standing
from forecasting.models.base import Spec
from forecasting.project.project import Project
from forecasting.ui.common.cards import Card, Tone
from forecasting.ui.common.widgets import Progress, worth_the_wait

TOLD_APART = msg("A gap counts only if it is steady from one origin to the next.")
_TONES: dict[str, Tone] = {"better": "good", "worse": "poor", "alike": "plain"}


def rehearse(project: Project, spec: Spec, key: str) -> Rehearsal | None:
    """With a progress bar if it is slow. None while a long wait needs the user's word."""
    origins = len(project.rehearsal.cuts)
    seconds = origins * spec.seconds(len(project.train), project.calendar.season)
    if not worth_the_wait(seconds, f"{key}:slow"):
        return None
    with Progress(origins, msg("Rehearsing on the training data…")) as progress:
        return project.rehearsed(spec, progress.step)


def protocol(plan: Plan) -> Message:
    """What a rehearsal is, in a sentence."""
    return nmsg(
        "A rehearsal on the training data: one forecast of {span}, from {first}. The test span "
        "stays unseen.",
        "A rehearsal on the training data: {count} forecasts of {span}, from {first} to {last}, "
        "none from inside a shock. The test span stays unseen.",
        len(plan.cuts),
        span=calendar_of(plan.y.index).count(plan.horizon),
        first=plan.origins[0],
        last=plan.origins[-1],
    )


def score_card(rehearsal: Rehearsal, before: Backtest | None = None) -> Card:
    """The score, its spread, and how it stands to seasonal naive's and to the score `before`."""
    test, naive = rehearsal.test, rehearsal.naive
    plan, show = test.plan, test.plan.show
    label = nmsg(
        "Rehearsal {metric}, {count} origin",
        "Rehearsal {metric}, {count} origins",
        len(plan.cuts),
        metric=plan.metric.upper(),
    )
    if test.failure:
        return Card(label, msg("Failed"), (test.failure,), "poor", is_wide=True)
    value, (low, high) = show(test.score), rehearsal.spread
    if len(plan.cuts) > 1:
        value = msg("{score} (from {low} to {high})", score=value, low=show(low), high=show(high))
    against = standing(test, naive)
    details = [
        {
            "better": msg("Better than seasonal naive's {score}", score=show(naive.score)),
            "worse": msg("Worse than seasonal naive's {score}", score=show(naive.score)),
            "alike": msg(
                "Cannot be told apart from seasonal naive's {score}", score=show(naive.score)
            ),
        }[against]
    ]
    if before is not None and not before.failure:
        details.append(
            {
                "better": msg("Better than the {score} before", score=show(before.score)),
                "worse": msg("Worse than the {score} before", score=show(before.score)),
                "alike": msg(
                    "Cannot be told apart from the {score} before", score=show(before.score)
                ),
            }[standing(test, before)]
        )
    naive_is = msg("Seasonal naive is {repeating}.", repeating=calendar_of(plan.y.index).repeating)
    about = joined([protocol(plan), naive_is, TOLD_APART])
    tone = _TONES[against]
    return Card(label, value, tuple(details), tone, rehearsal.warnings, is_wide=True, about=about)
