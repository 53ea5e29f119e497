"""Names that Eigencast made up and a project stores, shown in the reader's language.

A stored name is plain text, in whichever language it was made. It is translated only if it is
exactly what Eigencast would call that adjustment, scenario or model. Any other is the user's own.
"""

import re
from collections.abc import Iterable

from forecasting.catalogue import title_of
from forecasting.core.messages import Message, Text, joined, msg, named
from forecasting.i18n.catalogues import LANGUAGES, renderer
from forecasting.project.judgement.adjustment import Adjustment
from forecasting.project.project import Project

_ENDING = re.compile(r"( \+ .+| \d+)?")  # the partners of a grouping, or the number of a copy
_CHANGED_DRIVER = re.compile(r"(?P<driver>.+) (?P<percent>[+-]\d+(\.\d+)?)%( \d+)?")


def default_adjustment_name(adjustment: Adjustment) -> Message:
    """Return a name that says what an adjustment is, for one that the user did not name."""
    if adjustment.kind == "year":
        return msg("Our figure for {year}", year=str(adjustment.year))
    is_rise = adjustment.size > 0
    if not adjustment.in_percent:
        return msg("A rise") if is_rise else msg("A fall")
    size = msg("{percent:,.15g}%", percent=abs(adjustment.size))
    return msg("Rise of {size}", size=size) if is_rise else msg("Fall of {size}", size=size)


def default_scenario_name(driver: str, percent: float) -> Message:
    """Return the name of a scenario that moves one driver by a percentage."""
    if not percent:
        return msg("My scenario")
    return msg("{driver} {percent:+g}%", driver=driver, percent=percent)


def adjustment_name(adjustment: Adjustment) -> Text:
    """Return an adjustment's name. A replay is named after the shock that it repeats."""
    shock = named(re.sub(r" \d$", "", adjustment.name))
    return _translatable(adjustment.name, [default_adjustment_name(adjustment), shock])


def scenario_name(stored: str) -> Text:
    """Return a scenario's name, as a message if it is a default one."""
    found = _CHANGED_DRIVER.fullmatch(stored)
    terms = (found["driver"], float(found["percent"])) if found else ("", 0.0)
    return _translatable(stored, [default_scenario_name(*terms)])


def model_name(project: Project, key: Text) -> Text:
    """Return a model's title, from its key in `Project.models` or from its stored title."""
    if isinstance(key, Message):
        return key
    spec = next((each.spec for each in project.candidates if each.name == key), None)
    if spec is None:
        grouping = msg("{model} (your grouping)", model=named(key.rpartition(" (")[0]))
        return project.models.get(key) or (grouping if str(grouping) == key else named(key))
    defaults = [
        msg("My SSA"),
        msg("My combination"),
        msg("My {model}", model=title_of(spec)),
        msg("SVR with {drivers}", drivers=list(spec.driver_names)),
        msg("Paper: {name}", name=named(key.partition(": ")[2])),
        *(msg("Pin {letter}", letter=letter) for letter in "AB"),
    ]
    return _translatable(key, defaults)


def _translatable(stored: str, defaults: Iterable[Text]) -> Text:
    """Return the one of `defaults` that some language writes as `stored`, or else `stored`."""
    for default in defaults:
        for code in LANGUAGES:
            written = renderer(code).render(default)
            if stored.startswith(written) and _ENDING.fullmatch(stored, len(written)):
                return joined([default, stored[len(written) :]], "")
    return stored
