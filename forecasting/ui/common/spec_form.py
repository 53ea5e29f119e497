"""Controls drawn from a specification's fields, so that a new model needs no page code."""

import re
from collections.abc import Callable, Mapping
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import streamlit as st
from pydantic.fields import FieldInfo

from forecasting.catalogue import Entry, label_of
from forecasting.core.errors import InputError
from forecasting.models.base import Spec
from forecasting.models.choices import AUTOMATIC, show_value
from forecasting.ui.common.widgets import bound


def spec_form(
    spec: Spec,
    apply: Callable[[Spec], object],
    key: str,
    chosen: Mapping[str, Any] | None = None,
    hidden: tuple[str, ...] = (),
) -> None:
    """A control for each titled setting. One left on automatic shows what the fit `chosen`."""
    fields = {
        name: field
        for name, field in type(spec).model_fields.items()
        if field.title and name not in hidden and _bare(field.annotation) is not Spec
    }
    columns = st.columns(3)
    # The scale belongs to every model, and matters least.
    for place, name in enumerate(sorted(fields, key=lambda name: name == "transform")):
        if place and place % 3 == 0:
            columns = st.columns(3)

        def change(value: Any, name: str = name) -> None:
            apply(spec.but(**{name: value}))

        with columns[place % 3]:
            picked = (chosen or {}).get(name)
            _control(fields[name], getattr(spec, name), picked, change, f"{key}:{name}")


def model_choice(
    label: str,
    spec: Spec | None,
    entries: Mapping[str, Entry],
    apply: Callable[[Any], object],
    key: str,
    none: str = "",
    **options: Any,
) -> None:
    """A list of models to pick from. With `none`, picking no model is offered under that text."""
    titles = ({"": none} if none else {}) | {name: entry.title for name, entry in entries.items()}
    current = label_of(spec) if spec else ""
    titles.setdefault(current, spec.title if spec else "")
    bound(
        st.selectbox,
        label,
        current,
        lambda name: apply(entries[name].spec if name else None),
        key,
        options=list(titles),
        format_func=titles.get,
        **options,
    )


def _control(
    field: FieldInfo, value: Any, picked: Any, change: Callable[[Any], None], key: str
) -> None:
    kind = _bare(field.annotation)
    optional = NoneType in get_args(field.annotation)
    automatic = AUTOMATIC if picked is None else f"{AUTOMATIC} ({show_value(picked)})"
    label = field.title or ""
    if kind is bool or get_origin(kind) is Literal:
        values = [None] * optional + ([True, False] if kind is bool else list(get_args(kind)))
        words = [automatic if v in (None, "auto") else show_value(v) for v in values]
        bound(
            st.selectbox,
            label,
            words[values.index(value)],
            lambda word: change(values[words.index(word)]),
            key,
            options=words,
            help=field.description,
        )
    else:
        bound(
            st.text_input,
            label,
            "" if value is None else show_value(value),
            lambda typed: change(_parse(typed, kind, field)),
            key,
            placeholder=automatic if optional else "",
            help=field.description,
        )


def _parse(typed: str, kind: Any, field: FieldInfo) -> Any:
    typed = typed.strip()
    if not typed:
        return field.default
    if get_origin(kind) is not tuple:
        # A lone comma is a decimal comma, as Indonesian keyboards type it.
        return _number(typed.replace(",", "."))
    if get_origin(get_args(kind)[0]) is tuple:
        return typed
    words = [] if typed == "none" else re.split(r"[\s,;]+", typed.strip("()[], "))
    return [_number(word) for word in words]


def _number(word: str) -> float:
    try:
        number = float(word)
    except ValueError:
        raise InputError(
            f"{word!r} is not a number. Leave the box empty for the default."
        ) from None
    return int(number) if number.is_integer() else number


def _bare(annotation: Any) -> Any:
    """A field's type without `Annotated` and ``| None``."""
    if get_origin(annotation) in (Union, UnionType, Annotated):
        return _bare(next(arg for arg in get_args(annotation) if arg is not NoneType))
    return annotation
