"""Write the manual's tables of model settings from the fields: ``python -m docs.settings``."""

from collections.abc import Iterator
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from forecasting.catalogue import BUILT_FROM_PARTS, CATALOGUE, CONTINUATIONS, label_of
from forecasting.models.base import Spec
from forecasting.models.hybrids.constructors import Constructor, constructor_of

PAGE = Path(__file__).with_suffix(".md")
_OPENING = """\
# Model settings

<!-- Written by `python -m docs.settings`. Change the models' fields, not this page. -->

These are the settings' names in Python and on the command line. Most have a control on Models. An
*automatic* setting is chosen from the training data, and the fit reports its choice. A name such as
`wfts-lee` or `ssa-elm` sets some defaults of its own. [Methods](methods.md) describes the models.

## Every model

Every model also takes a [`treatment`](gaps-and-shocks.md).
"""
_HEADINGS = "| Setting | Values | Default | Meaning |\n| --- | --- | --- | --- |"
_KINDS = {bool: "`True`, `False`", int: "A whole number", float: "A number", Spec: "A model"}
_LIMITS = {"ge": "from", "gt": "above", "le": "up to"}


def page() -> str:
    constructors = {
        name: constructor_of(it.spec) for name, it in (CATALOGUE | CONTINUATIONS).items()
    }
    by_title: dict[str, dict[str, Constructor]] = {}
    for name, constructor in (constructors | BUILT_FROM_PARTS).items():
        by_title.setdefault(constructor.title, {})[name] = constructor
    parts = [_OPENING.rstrip(), _table(Spec.model_fields)]
    for title, named in by_title.items():
        fields = next(iter(named.values())).fields
        own = {name: field for name, field in fields.items() if name not in Spec.model_fields}
        parts += [f"## {title}", ", ".join(f"`{name}`" for name in named), _table(own)]
    return "\n\n".join(parts) + "\n"


def _table(fields: dict[str, FieldInfo]) -> str:
    """Return a table of the fields that have a description. The others are internal."""
    rows = [
        (f"`{name}`", " ".join(_values(field)), _default(field), field.description)
        for name, field in fields.items()
        if field.description
    ]
    lines = (" | ".join(str(cell).replace("|", r"\|") for cell in row) for row in rows)
    return "\n".join([_HEADINGS, *(f"| {line} |" for line in lines)]) if rows else "No settings."


def _values(field: FieldInfo) -> Iterator[str]:
    kind = _bare(field.annotation)
    if get_origin(kind) is Literal:
        yield ", ".join(f"`{value}`" for value in get_args(kind))
    else:
        yield "A list" if get_origin(kind) is tuple else _KINDS.get(kind, "Text")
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
