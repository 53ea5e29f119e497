"""Write the manual's tables of model settings from the fields: ``python -m docs.settings``."""

from collections.abc import Iterator
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from forecasting.catalogue import _SHAPES, CATALOGUE, CONTINUATIONS, label_of
from forecasting.models.base import Spec

PAGE = Path(__file__).with_suffix(".md")
_OPENING = """\
# Model settings

<!-- Written by `python -m docs.settings`. Change the models' fields, not this page. -->

Each setting has a name in Python and on the command line, and a label on the Models page. An
*automatic* setting is chosen from the training data, and the fit reports its choice. A name such as
`wfts-lee` or `ssa-elm` sets some defaults of its own. [Methods](methods.md) describes the models.

## Every model

Every model also takes a [`treatment`](gaps-and-shocks.md).
"""
_HEADINGS = "| Setting | Label | Values | Default | Meaning |\n| --- | --- | --- | --- | --- |"
_KINDS = {bool: "`True`, `False`", int: "A whole number", float: "A number", Spec: "A model"}
_LIMITS = {"ge": "from", "gt": "above", "le": "up to"}


def page() -> str:
    names: dict[type[Spec], list[str]] = {}
    for name, entry in (CATALOGUE | CONTINUATIONS).items():
        names.setdefault(type(entry.spec), []).append(name)
    for name, shape in _SHAPES.items():
        names.setdefault(shape, []).append(name)
    parts = [_OPENING.rstrip(), _table(Spec.model_fields)]
    for model, its_names in names.items():
        own = {k: field for k, field in model.model_fields.items() if k not in Spec.model_fields}
        parts += [f"## {model.title}", ", ".join(f"`{name}`" for name in its_names), _table(own)]
    return "\n\n".join(parts) + "\n"


def _table(fields: dict[str, FieldInfo]) -> str:
    """Of the fields that have a control on the pages. The others are internal."""
    rows = [
        (f"`{name}`", field.title, " ".join(_values(field)), _default(field), field.description)
        for name, field in fields.items()
        if field.title
    ]
    lines = (" | ".join(str(cell).replace("|", r"\|") for cell in row) for row in rows)
    return "\n".join([_HEADINGS, *(f"| {line} |" for line in lines)]) if rows else "No settings."


def _values(field: FieldInfo) -> Iterator[str]:
    kind = _bare(field.annotation)
    if get_origin(kind) is Literal:
        yield ", ".join(f"`{value}`" for value in get_args(kind))
    else:
        yield "A list" if get_origin(kind) is tuple else _KINDS[kind]
    for limit in field.metadata:
        for name, words in _LIMITS.items():
            if hasattr(limit, name):
                yield f"{words} {getattr(limit, name):,.10g}"


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "The name's own, or yours"
    if field.default is None:
        return "None" if _bare(field.annotation) is Spec else "Automatic"
    return f"`{label_of(field.default) if isinstance(field.default, Spec) else field.default}`"


def _bare(annotation: Any) -> Any:
    while get_origin(annotation) in (Union, UnionType, Annotated):
        annotation = next(each for each in get_args(annotation) if each is not NoneType)
    return annotation


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
