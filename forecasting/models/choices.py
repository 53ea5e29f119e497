"""What a fit chose, in words."""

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


def typed(value: Any) -> str:
    """A number, or some numbers, as a user would type them."""
    if isinstance(value, float):
        return f"{value:.10g}" if abs(value) >= 1000 else f"{value:.4g}"
    if isinstance(value, tuple | list):
        nested = bool(value) and isinstance(value[0], tuple | list)
        return format_groups(value) if nested else ", ".join(map(typed, value)) or "none"
    return str(value)


def show_value(value: Any) -> Text:
    """A setting's value, for reading."""
    if isinstance(value, bool):
        return msg("yes") if value else msg("no")
    return AUTOMATIC if value is None else _WORDS.get(typed(value), typed(value))


def choices_of(fit: Fit) -> Iterator[tuple[Text, Message]]:
    """The name and the choices of a model, and of every model inside it that had any to make."""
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
