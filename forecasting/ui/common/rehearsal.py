"""The rehearsal score, as every page shows it."""

from collections.abc import Iterator

from forecasting.core.messages import Message, joined, msg, nmsg
from forecasting.data.frequency import calendar_of
from forecasting.evaluation.backtest import Backtest, at_shared_origins
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.rehearsal import Rehearsal
from forecasting.evaluation.significance import TIE, Margin, Standing
from forecasting.models.base import Spec
from forecasting.project.project import Project
from forecasting.ui.common.cards import Card, Tone
from forecasting.ui.common.widgets import Progress, worth_the_wait

RULE_FOR_BETTER = msg("Scores within {share:.0%} of each other tie.", share=TIE)
_TONES: dict[Standing, Tone] = {Standing.WON: "good", Standing.LOST: "poor"}


def rehearse(project: Project, spec: Spec, key: str) -> Rehearsal | None:
    """Rehearse a model behind a progress bar. Return None until the user accepts a long wait."""
    origins = len(project.rehearsal.cuts)
    seconds = origins * spec.seconds(len(project.train), project.calendar.season)
    if not worth_the_wait(seconds, f"{key}:slow"):
        return None
    with Progress(origins, msg("Rehearsing on the training data…")) as progress:
        return project.rehearsed(spec, progress.step)


def protocol(plan: Plan) -> Message:
    """Say what a rehearsal is, in a sentence."""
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


def in_words(margin: Margin, rival: Message) -> Message:
    """Say how a score stands to a rival's, as in "Better than the 9.0% before in 5 of 6 tests"."""
    if margin.standing is Standing.UNSCORED:
        return msg("Cannot be compared with {rival}", rival=rival)
    if margin.standing is Standing.TIED:
        return msg("Ties with {rival}", rival=rival)
    is_won = margin.standing is Standing.WON
    if margin.tests < 2:
        if is_won:
            return msg("Better than {rival}", rival=rival)
        return msg("Worse than {rival}", rival=rival)
    if is_won:
        return msg(
            "Better than {rival} in {wins} of {count} tests",
            rival=rival,
            wins=margin.wins,
            count=margin.tests,
        )
    return msg(
        "Worse than {rival} in {losses} of {count} tests",
        rival=rival,
        losses=margin.losses,
        count=margin.tests,
    )


def _against_before(test: Backtest, before: Backtest) -> Iterator[Message]:
    """Say how a score stands to the one before, at the origins that both have."""
    if test.plan.cuts == before.plan.cuts:
        earlier = msg("the {score} before", score=before.plan.show(before.score))
        yield in_words(Margin.of(test, before), earlier)
    elif shared := at_shared_origins([test, before]):
        score, was = (each.plan.show(each.score) for each in shared)
        yield msg("At the same origins: {score}, against {was} before", score=score, was=was)


def score_card(rehearsal: Rehearsal, before: Backtest | None = None) -> Card:
    """Return a card with the score, and how it stands to seasonal naive's and the one `before`."""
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
    value, (low, high) = show(test.score), rehearsal.score_range
    if len(plan.cuts) > 1:
        value = msg("{score} (from {low} to {high})", score=value, low=show(low), high=show(high))
    margin = Margin.of(test, naive)
    details = [in_words(margin, msg("seasonal naive's {score}", score=show(naive.score)))]
    if before is not None and not before.failure:
        details += _against_before(test, before)
    naive_is = msg("Seasonal naive is {repeating}.", repeating=calendar_of(plan.y.index).repeating)
    colours = msg("A win or a loss is coloured if it is too steady to be luck.")
    about = joined([protocol(plan), naive_is, RULE_FOR_BETTER, colours])
    tone = _TONES[margin.standing] if margin.is_clear else "plain"
    return Card(label, value, tuple(details), tone, rehearsal.warnings, is_wide=True, about=about)
