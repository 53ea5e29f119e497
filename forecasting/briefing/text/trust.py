"""What a briefing says of its own reliability: past errors, treatments and warnings."""

import numpy as np

from forecasting.briefing.content import Figure, Section
from forecasting.briefing.results import Results
from forecasting.briefing.text.treatments import name_and_span, treatments
from forecasting.briefing.trust import Verdict, standing
from forecasting.briefing.words import Words
from forecasting.core.messages import Message
from forecasting.data.shocks.shock import INCOMPLETE, OUTLIER
from forecasting.i18n import _, say


def trust(results: Results, words: Words) -> Section:
    record, repeating = results.trust, words.calendar.repeating
    heading = _("How far can we trust this?")
    treated = " ".join(treatments(results.outlook.fitted, results.project.treatment, words))
    if record.model is None:
        untested = _(
            "The series is too short to test this model on its own past, so take the range as "
            "rough."
        )
        return Section("trust", heading, (untested, treated))

    model, naive = record.miss(record.model), record.miss(record.naive)
    first, last = (words.date(record.origins[end]) for end in (0, -1))
    evidence = [
        _(
            "We tested the model {count} times on the past, each time hiding everything after some "
            "date between {first} and {last}.",
            count=len(record.origins),
            first=first,
            last=last,
        ),
        _(
            "Looking up to {duration} ahead, it missed a single {period} by {model} on average. "
            "Simply {repeating} missed by {naive}.",
            duration=words.count(len(results.outlook.mean)),
            period=words.calendar.noun,
            model=words.size(model, record.relative),
            naive=words.size(naive, record.relative),
            repeating=repeating,
        ),
    ]
    window, however = len(results.headline.periods), ""
    totals = [record.miss_of_totals(f, window, words.measure) for f in (record.model, record.naive)]
    if window > 1 and np.isfinite(totals).all():
        evidence.append(_misses_of_totals(totals, window, record.relative, words))
        if standing(*totals) != record.verdict:
            however = _however(standing(*totals), words.count(window))
    no_foresight = _(
        "The ranges come from how much this series has varied of late, and from how wrong such "
        "forecasts were on many other series. They do not allow for a new shock, such as a "
        "pandemic or a change of policy."
    )
    said = [" ".join(evidence), no_foresight, treated]
    if record.verdict:
        said.insert(0, f"{_verdict(record.verdict, repeating)} {however}".strip())
    figures = tuple(
        Figure(
            words.change_label(label),
            words.percent(miss) if record.relative else words.rounded(miss),
        )
        for label, miss in (
            (_("Average miss of this model"), model),
            (_("Average miss of {repeating}", repeating=repeating), naive),
        )
    )
    return Section("trust", heading, tuple(said), figures)


def warnings(results: Results, words: Words) -> tuple[str, ...]:
    """Reasons to distrust the forecast: the briefing's own, and then the model's."""
    fitted = results.outlook.fitted
    index, said = fitted.y.index, []
    base = index.isin(results.headline.periods - results.timeline.headline_lag)
    for shock in dict.fromkeys((*fitted.shocks, *results.project.treatment.shocks)):
        inside = shock.covers(index)
        if shock.action == "shift" or shock.label in (INCOMPLETE, OUTLIER):
            continue  # the model's own warnings speak of an odd last period
        if inside[-1]:
            said.append(
                _(
                    "The data ends inside {shock}, so the past is a poor guide to what comes next.",
                    shock=name_and_span(shock, index, words),
                )
            )
        elif inside[base].any():
            said.append(
                _(
                    "The headline's change is measured from a span that overlaps {shock}.",
                    shock=name_and_span(shock, index, words),
                )
            )
    given = [w for w in results.outlook.warnings if not (said and w.code == "ends-in-shock")]
    if results.trust.verdict == "worse":
        said.append(_verdict("worse", words.calendar.repeating))
    return (*said, *map(say, given))


def _verdict(verdict: Verdict, repeating: Message) -> str:
    if verdict == "better":
        return _("On past data, the model did better than {repeating}.", repeating=repeating)
    if verdict == "similar":
        return _("On past data, the model did about as well as {repeating}.", repeating=repeating)
    return _(
        "On past data, the model did worse than {repeating}. Treat it with caution.",
        repeating=repeating,
    )


def _however(on_totals: Verdict, duration: str) -> str:
    if on_totals == "better":
        return _("Over {duration} taken together, though, it did better.", duration=duration)
    if on_totals == "worse":
        return _("Over {duration} taken together, though, it did worse.", duration=duration)
    return ""


def _misses_of_totals(misses: list[float], window: int, relative: bool, words: Words) -> str:
    model, naive = (words.size(miss, relative) for miss in misses)
    facts = {"duration": words.count(window), "model": model, "naive": naive}
    if words.measure.average:
        return _(
            "On the average of {duration}, the model missed by {model} and repeating by {naive}.",
            **facts,
        )
    return _(
        "On the total of {duration}, the model missed by {model} and repeating by {naive}.", **facts
    )
