"""A model in a few words, and as a Python program that reproduces it."""

import re
import textwrap
from collections.abc import Iterator
from typing import Any

import pandas as pd
from pydantic import BaseModel

from forecasting.catalogue import BUILT_FROM_PARTS, CATALOGUE, CONTINUATIONS, finds_shocks, title_of
from forecasting.core.messages import Text, joined, msg, nmsg
from forecasting.data.quantity import Quantity
from forecasting.data.samples import SAMPLES, sample
from forecasting.models.base import Spec
from forecasting.models.choices import show_value
from forecasting.models.combination import Combination
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.models.hybrids.constructors import SEQUENTIAL, constructor_of, settings_of
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.models.hybrids.residual import ResidualHybrid
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.preparation.history import History
from forecasting.project.project import Project
from forecasting.ssa.meaning import is_literal
from forecasting.ssa.notation import format_groups

_WIDTH = 88
_ONE_FILE = re.compile(r"[^,]+\.\w{2,4}")


def recipe(spec: Spec) -> Text:
    """Return a model in a few words, such as ``Two stages, 2 groups, forecast by ELM``."""
    if constructor_of(spec) is SEQUENTIAL:
        partner = title_of(settings_of(spec)["partner"])
        return msg("Two stages, with the trend forecast by {partner}", partner=partner)
    if isinstance(spec, SsaHybrid):
        return joined(_ssa_recipe(spec), ", ")
    if isinstance(spec, ResidualHybrid):
        base, partner = recipe(spec.base), title_of(spec.partner)
        return msg("{base}, with its errors forecast by {partner}", base=base, partner=partner)
    if isinstance(spec, Combination):
        return msg(
            "{method!c} of {members}", method=show_value(spec.method), members=[*spec.labels]
        )
    given = [
        joined([name, show_value(value)], "=")
        for name, value in _changed(spec, _start(spec)[1]).items()
        if name not in ("treatment", "estimates")
    ]
    return joined([title_of(spec), *given], ", ")


def _ssa_recipe(model: SsaHybrid) -> Iterator[Text]:
    yield model.design_name
    if model.transform in ("log", "sqrt"):
        yield show_value(model.transform)
    if model.trend_window:
        yield msg("trend window {window}", window=model.trend_window)
    if model.window:
        yield msg("window {window}", window=model.window)
    if model.bands:
        yield msg("{count} frequency bands", count=model.bands)
    elif model.groups and all(map(is_literal, model.groups)):
        yield msg("groups {groups}", groups=format_groups(model.literal_groups))
    elif model.groups is not None:
        yield nmsg("{count} group", "{count} groups", len(model.groups))
    if model.unmix:
        yield msg("some components unmixed")
    partners = dict.fromkeys(
        "SSA" if p == Recurrence() else title_of(p) for p in model.all_partners
    )
    if model.joint:
        yield msg("forecast jointly by {partners}", partners=[*partners])
    else:
        yield msg("forecast by {partners}", partners=[*partners])
    if model.remainder:
        yield msg("remainder by {partner}", partner=title_of(model.remainder))


def python_for(project: Project, spec: Spec, last: object = None) -> str:
    """Return a program that fits `spec` to the project's series, up to any `last` period."""
    y, drivers = project.y, ", drivers=table" if spec.driver_names else ""
    numbered = with_component_numbers(spec, History.of(y.loc[:last]))
    lines = [
        "import forecasting as fc",
        *_table_lines(project, spec),
        f"y = table[{project.series!r}].loc[{str(y.index[0])!r} : {str(last or y.index[-1])!r}]",
        *_quantity_lines(project),
        f"model = {as_python(numbered)}",
        f"forecast = model.fit(y{drivers}).forecast({project.test_length})",
        "print(forecast)",
    ]
    return "\n".join(lines)


def with_component_numbers(spec: Spec, given: History) -> Spec:
    """Return a model whose groups are their numbers on this span, and not stored eigenvectors."""
    if not any(isinstance(held, BasicSsa) for held in spec.everything()):
        return spec
    history = spec.prepare(given).history
    if isinstance(spec, ResidualHybrid):
        return spec.but(base=with_component_numbers(spec.base, history))
    if isinstance(spec, Combination):
        return spec.but(members=[with_component_numbers(each, history) for each in spec.members])
    return spec.for_editing(history) if isinstance(spec, BasicSsa) else spec


def _quantity_lines(project: Project) -> list[str]:
    """Return code that states the series' quantity, if its name would give other bounds."""
    y, quantity = project.y, project.quantity
    named = Quantity.of_words([project.series]).given(y.to_numpy(), project.calendar.per_year)
    is_same = (named.floor, named.cap) == (quantity.floor, quantity.cap)
    return [] if is_same else [f"y.attrs['quantity'] = {quantity.form!r}"]


def _table_lines(project: Project, spec: Spec) -> list[str]:
    """Return code that reads the table, or that holds its values if no one file gives them."""
    data = project.data
    for name, about in SAMPLES.items():
        if about.title == data.name and sample(name).equals(data.table):
            return ["", f"table = fc.sample({name!r})"]
    if _ONE_FILE.fullmatch(data.name) and not (data.sums or project.briefing.first_file):
        overrides = "".join(f", {option}={value!r}" for option, value in project.reading)
        return ["", f"table = fc.read_table({data.name!r}{overrides})"]
    table = data.table.filter([project.series, *spec.driver_names])
    columns = {name: [None if pd.isna(v) else v for v in each] for name, each in table.items()}
    return [
        "import pandas as pd",
        "",
        f"dates = pd.period_range({data.first!r}, periods={len(table)}, freq={data.freq!r})",
        f"table = pd.DataFrame({columns!r}, dates, dtype=float)",
    ]


def _start(spec: Spec) -> tuple[str, Spec | None]:
    """Return the name that `fc.model` starts from, and what that name gives by itself."""
    constructor = constructor_of(spec)
    for name, other in BUILT_FROM_PARTS.items():
        if other == constructor:
            return name, None
    entries = (CATALOGUE | CONTINUATIONS).items()
    alike = [
        (name, each.spec) for name, each in entries if constructor_of(each.spec) == constructor
    ]
    return min(alike, key=lambda start: len(_changed(spec, start[1])))


def _changed(value: BaseModel, start: Spec | None) -> dict[str, Any]:
    """Return the settings of `value` that differ from those of `start`, or from the defaults."""
    if isinstance(value, Spec):
        settings, fields = settings_of(value), constructor_of(value).fields
    else:
        settings, fields = dict(value), type(value).model_fields
    usual = settings_of(start) if start else {name: field.default for name, field in fields.items()}
    return {name: setting for name, setting in settings.items() if setting != usual[name]}


def _written(value: Any, is_outermost: bool = False) -> str:
    if isinstance(value, Spec):
        name, start = _start(value)
        changed = _changed(value, start)
        if finds_shocks(value) and (is_outermost or "treatment" in changed):
            finds = {"find_shocks": value.treatment.find_shocks}
            changed["treatment"] = finds | _changed(value.treatment, None)
        settings = [f"{key}={_written(each)}" for key, each in changed.items()]
        return _bracketed("fc.model(", [repr(name), *settings], ")")
    if isinstance(value, BaseModel):
        value = _changed(value, None)
    if isinstance(value, dict):
        items = (f"{key!r}: {_written(each)}" for key, each in value.items())
        return _bracketed("{", list(items), "}")
    if isinstance(value, tuple):
        return _bracketed("[", [*map(_written, value)], "]")
    return repr(value)


def as_python(spec: Spec) -> str:
    """Return the call of `fc.model` that makes a specification."""
    return _written(spec, is_outermost=True)


def _bracketed(opening: str, items: list[str], closing: str) -> str:
    line = ", ".join(items)
    if len(line) > _WIDTH - 20 and not all(
        item[-1].isdigit() and "=" not in item for item in items
    ):
        line = "\n" + textwrap.indent(",\n".join(items), "    ") + ",\n"
    return opening + line + closing
