"""Controls drawn from a specification's fields, so that a new model needs no page code."""

from collections.abc import Callable, Mapping
from functools import partial
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import streamlit as st
from pydantic.fields import FieldInfo

from forecasting.catalogue import CatalogueEntry, label_of, model
from forecasting.core.messages import Text, msg
from forecasting.data.typed_numbers import read_numbers
from forecasting.i18n import language, say
from forecasting.i18n.formats import digits, number_list
from forecasting.models.base import Spec
from forecasting.models.choices import AUTOMATIC, show_value
from forecasting.models.hybrids.constructors import constructor_of, settings_of
from forecasting.ui.common.number_box import number_box, plain_number, written
from forecasting.ui.common.options import choice


def spec_form(
    spec: Spec,
    apply: Callable[[Spec], object],
    key: str,
    chosen: Mapping[str, Any] | None = None,
    hidden: tuple[str, ...] = (),
) -> None:
    """Draw a control for each titled setting. An automatic one shows the value `chosen`."""
    fields = {
        name: field
        for name, field in constructor_of(spec).fields.items()
        if field.title and name not in hidden and _bare(field.annotation) is not Spec
    }
    settings, columns = settings_of(spec), st.columns(3)
    # The scale belongs to every model, and matters least.
    for place, name in enumerate(sorted(fields, key=lambda name: name == "transform")):
        if place and place % 3 == 0:
            columns = st.columns(3)

        def change(value: Any, name: str = name) -> None:
            apply(model(spec, **{name: value}))

        with columns[place % 3]:
            picked = (chosen or {}).get(name)
            _control(fields[name], settings[name], picked, change, f"{key}:{name}")


def model_choice(
    label: str,
    spec: Spec | None,
    entries: Mapping[str, CatalogueEntry],
    apply: Callable[[Any], object],
    key: str,
    none: Text = "",
    **options: Any,
) -> None:
    """Draw a list of models. With `none`, picking no model is offered under that text."""
    titles: dict[str, Text] = {"": none} if none else {}
    titles |= {name: entry.title for name, entry in entries.items()}
    current = label_of(spec) if spec else ""
    titles.setdefault(current, msg(spec.title) if spec else "")
    choice(
        label,
        titles,
        current,
        lambda name: apply(entries[name].spec if name else None),
        key,
        **options,
    )


def _control(
    field: FieldInfo, value: Any, picked: Any, change: Callable[[Any], None], key: str
) -> None:
    kind = _bare(field.annotation)
    optional = NoneType in get_args(field.annotation)
    automatic = (
        AUTOMATIC if picked is None else msg("automatic ({value})", value=show_value(picked))
    )
    label, about = (say(msg(text)) if text else "" for text in (field.title, field.description))
    if kind is bool or get_origin(kind) is Literal:
        values = [True, False] if kind is bool else list(get_args(kind))
        # A list cannot hold None, which to Streamlit means that nothing is chosen.
        names: dict[Any, Text] = {"auto": automatic} if optional else {}
        names |= {each: automatic if each == "auto" else show_value(each) for each in values}
        choice(
            label,
            names,
            "auto" if value is None else value,
            lambda new: change(None if optional and new == "auto" else new),
            key,
            help=about,
        )
    else:
        number_box(
            label,
            value,
            lambda new: change(field.default if new is None else new),
            key,
            partial(_read, kind),
            _write,
            placeholder=say(automatic) if optional else "",
            help=about,
        )


def _read(kind: Any, entry: str) -> Any:
    """Read a number, some numbers, or the notation for groups, as the setting's type demands."""
    if get_origin(kind) is not tuple:
        return _whole_if_so(plain_number(entry))
    item = _bare(get_args(kind)[0])
    if get_origin(item) is tuple:
        return entry.strip()
    if entry.strip().lower() in ("none", say(show_value(()))):
        return []
    return list(map(_whole_if_so, read_numbers(entry, language(), whole=item is int)))


def _write(value: Any) -> str:
    if isinstance(value, float):
        return written(value)
    if isinstance(value, tuple) and value and isinstance(value[0], float):
        # Alone, 1,250 would read back as a list of two.
        return number_list([digits(it, ",.12g" if len(value) > 1 else ".12g") for it in value])
    return say(show_value(value))


def _whole_if_so(number: float) -> float:
    return int(number) if number.is_integer() else number


def _bare(annotation: Any) -> Any:
    """Return a field's type without `Annotated` and ``| None``."""
    if get_origin(annotation) in (Union, UnionType, Annotated):
        return _bare(next(arg for arg in get_args(annotation) if arg is not NoneType))
    return annotation
