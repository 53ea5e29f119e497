"""What a briefing says of its own reliability: past errors, treatments and warnings."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from forecasting.briefing import glossary
from forecasting.briefing.content import Figure, Section
from forecasting.briefing.results import Results
from forecasting.briefing.trust import standing
from forecasting.briefing.words import Words
from forecasting.core.messages import Message
from forecasting.data.gaps import runs_of
from forecasting.data.shocks.shock import Shock

_SPANS_NAMED = 4
# Models warn in English. These are the warnings that have a phrase in every language.
_KNOWN_WARNINGS = {
    "poor-match": "poor_match",
    "member-failed": "member_failed",
    "driver-outside": "drivers_outside",
}


def trust(results: Results, words: Words) -> Section:
    record, repeating = results.trust, words.repeating
    treated = " ".join(treatments(results, words))
    if record.model is None:
        return Section("trust", words("trust"), (words("untested", repeating=repeating), treated))

    def size(miss: float) -> str:
        return words.size(miss, record.relative)

    model, naive = record.miss(record.model), record.miss(record.naive)
    first, last = (words.date(record.origins[end]) for end in (0, -1))
    horizon, window = len(results.outlook.mean), len(results.headline.periods)
    evidence = [
        words("trials", count=len(record.origins), first=first, last=last),
        words(
            "misses",
            count=words.count(horizon),
            model=size(model),
            naive=size(naive),
            repeating=repeating,
        ),
    ]
    totals = [record.miss_of_totals(f, window, words.measure) for f in (record.model, record.naive)]
    however = ""
    if window > 1 and np.isfinite(totals).all():
        if standing(*totals) not in ("similar", record.verdict):
            however = words(f"but_{standing(*totals)}", count=words.count(window))
        key = "misses_average" if words.measure.average else "misses_total"
        facts = {"count": words.count(window), "model": size(totals[0]), "naive": size(totals[1])}
        evidence.append(words(key, **facts))
    said = [" ".join(evidence), words("no_foresight"), treated]
    if record.verdict:
        said.insert(0, f"{words(record.verdict, repeating=repeating)} {however}".strip())
    figures = tuple(
        Figure(
            words.change_label(words(key, repeating=repeating)),
            words.percent(miss) if record.relative else words.rounded(miss),
        )
        for key, miss in (("this_model", model), ("naive_model", naive))
    )
    return Section("trust", words("trust"), tuple(said), figures)


def treatments(results: Results, words: Words) -> list[str]:
    """What was done about shocks and gaps, including shocks that the model found itself."""
    fitted, asked = results.outlook.fitted, results.project.treatment
    fill, said = words(asked.fill), []
    for shock in fitted.shocks:
        said.append(words(shock.action, shock=_shock(shock, fitted.y.index, words), fill=fill))
        if shock not in asked.shocks:
            said.append(words("found_itself"))
    gaps = runs_of(fitted.y.isna().loc[fitted.treated.series.index[0] :])
    if gaps:
        spans = ", ".join(words.span(*gap, short=True) for gap in gaps[:_SPANS_NAMED])
        if len(gaps) > _SPANS_NAMED:
            spans = words("and_more", spans=spans, count=len(gaps) - _SPANS_NAMED)
        said.append(words("gaps", spans=spans, fill=fill))
    return said or [words("untreated")]


def warnings(results: Results, words: Words) -> tuple[str, ...]:
    """Reasons to distrust the forecast. In English they are the model's own words."""
    fitted = results.outlook.fitted
    index, said = fitted.y.index, []
    base = index.isin(results.headline.periods - results.timeline.headline_lag)
    for shock in fitted.shocks:
        inside = shock.covers(index)
        if inside[-1] or inside[base].any():
            key = "ends_in_shock" if inside[-1] else "base_in_shock"
            said.append(words(key, shock=_shock(shock, index, words)))
    given = [w for w in results.outlook.warnings if not (said and w.code == "ends-in-shock")]
    if results.trust.verdict == "worse":
        said.append(words("worse", repeating=words.repeating))
    return (*said, *translated(given, words))


def translated(given: Sequence[Message], words: Words) -> list[str]:
    """A model's warnings in the briefing's language. Those with no phrase of ours are counted."""
    if words.language == "en":
        return list(map(str, given))
    said = [
        words(key) for code, key in _KNOWN_WARNINGS.items() if any(code == w.code for w in given)
    ]
    unknown = sum(warning.code not in _KNOWN_WARNINGS for warning in given)
    return [*said, words("other_warnings", count=unknown)] if unknown else said


def _shock(shock: Shock, index: pd.PeriodIndex, words: Words) -> str:
    inside = index[shock.covers(index)]
    label = words.own(shock.label, glossary.SHOCKS) or words("a_shock")
    return f"{label} ({words.span(inside[0], inside[-1])})"
