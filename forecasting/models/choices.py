"""The settings that a fit chose, in words."""

from collections.abc import Iterator
from typing import Any

from forecasting.core.messages import Message, Text, joined, msg
from forecasting.models.base import Fit
from forecasting.ssa.notation import format_groups

AUTOMATIC = msg("automatic")
# Settings and their values are identifiers. Those that are words of ours are shown as these.
_WORDS = {
    "auto": AUTOMATIC,
    "none": msg("none"),
    "log": msg("log"),
    "sqrt": msg("square root"),
    "additive": msg("additive"),
    "multiplicative": msg("multiplicative"),
    "damped": msg("damped"),
    "first": msg("first"),
    "seasonal": msg("seasonal"),
    "recurrent": msg("recurrent"),
    "vector": msg("vector"),
    "median": msg("median"),
    "trimmed": msg("trimmed"),
    "mean": msg("mean"),
    "levels": msg("levels"),
    "changes": msg("changes"),
    "quick": msg("quick"),
    "paper": msg("paper"),
    "time-ordered": msg("time-ordered"),
    "shuffled": msg("shuffled"),
}
_ESTIMATES = {
    "smoothing": msg("Smoothing"),
    "support_vectors": msg("Support vectors"),
    "trend_window": msg("Trend window"),
}


def show_value(value: Any) -> Text:
    """Return a setting's value as text, with numbers in the reader's language."""
    if isinstance(value, bool):
        return msg("yes") if value else msg("no")
    if isinstance(value, float):
        return msg("{numbers:.10g}", numbers=_rounded(value))
    if not isinstance(value, tuple | list):
        return AUTOMATIC if value is None else _WORDS.get(str(value), str(value))
    if not value:
        return _WORDS["none"]
    if isinstance(value[0], tuple | list):
        return format_groups(value)
    if any(isinstance(each, float) for each in value):
        return msg("{numbers:.10g}", numbers=list(map(_rounded, value)))
    return ", ".join(map(str, value))


def _rounded(value: float) -> float:
    return value if abs(value) >= 1000 else float(f"{value:.4g}")


def choices_of(fit: Fit) -> Iterator[tuple[Text, Message]]:
    """Yield the name and the choices of a model, and of each model inside it that has any."""
    if choices := _choices(fit):
        yield msg("Whole model"), choices
    yield from _inside(fit, ())


def _inside(fit: Fit, path: tuple[Text, ...]) -> Iterator[tuple[Text, Message]]:
    weights = fit.chosen.get("weights")
    for name, part in fit.parts.items():
        label, choices = joined([*path, name], " › "), _choices(part)
        if weights:
            label = msg("{member} (weight {share:.0%})", member=label, share=weights[str(name)])
        if choices or weights:
            yield label, choices or msg("nothing to choose")
        yield from _inside(part, (*path, name))


def _choices(fit: Fit) -> Message | None:
    method = fit.inner.spec if fit.inner else fit.spec
    fields = type(method).model_fields if method else {}
    each = []
    for setting, value in fit.chosen.items():
        title = fields[setting].title if setting in fields else None
        if setting != "weights":
            name = msg(title) if title else _ESTIMATES.get(setting, setting)
            each.append(joined([name, show_value(value)], ": "))
    return joined(each, "; ") if each else None
