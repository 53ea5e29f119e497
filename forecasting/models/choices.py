"""What a fit chose, in words."""

from collections.abc import Iterator
from typing import Any

from forecasting.models.base import Fit
from forecasting.ssa.notation import format_groups

AUTOMATIC = "automatic"


def show_value(value: Any) -> str:
    """A setting as a user would type it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.10g}" if abs(value) >= 1000 else f"{value:.4g}"
    if isinstance(value, tuple | list):
        nested = bool(value) and isinstance(value[0], tuple | list)
        return format_groups(value) if nested else ", ".join(map(show_value, value)) or "none"
    return AUTOMATIC if value is None else str(value)


def choices_of(fit: Fit, name: str = "Whole model", prefix: str = "") -> Iterator[tuple[str, str]]:
    """The name and the choices of a model, and of every model inside it that had any to make."""
    choices = [
        f"{setting.replace('_', ' ')}: {show_value(value)}"
        for setting, value in fit.chosen.items()
        if setting != "weights"
    ]
    if choices:
        yield name, "; ".join(choices)
    weights = fit.chosen.get("weights", {})
    for inner, part in fit.parts.items():
        label = prefix + inner + (f" (weight {weights[inner]:.0%})" if weights else "")
        rows = list(choices_of(part, label, f"{prefix}{inner} › "))
        if weights and label not in dict(rows):
            yield label, "nothing to choose"
        yield from rows
