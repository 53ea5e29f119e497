"""Write the manual's lists of model settings from the fields: ``python -m docs.settings``."""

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

These are the settings of the [models](methods.md), in Python and on the command line. One with no
default is chosen from the training data, unless it holds models. A name such as `wfts-lee` sets
defaults of its own. Fields that are not listed, such as `estimates`, are internal.

Every model takes a [`treatment`](gaps-and-shocks.md#in-python), and:
"""
_KINDS = {bool: "boolean", int: "integer", float: "number", Spec: "model"}
_LIMITS = {"ge": "≥", "gt": ">", "le": "≤"}


def page() -> str:
    constructors = {
        name: constructor_of(it.spec) for name, it in (CATALOGUE | CONTINUATIONS).items()
    }
    by_title: dict[str, dict[str, Constructor]] = {}
    for name, constructor in (constructors | BUILT_FROM_PARTS).items():
        by_title.setdefault(constructor.title, {})[name] = constructor
    parts = [_OPENING.rstrip(), _list(Spec.model_fields)]
    for title, named in by_title.items():
        fields = next(iter(named.values())).fields
        own = {name: field for name, field in fields.items() if name not in Spec.model_fields}
        parts += [f"## {title}: " + ", ".join(f"`{name}`" for name in named), _list(own)]
    return "\n\n".join(parts) + "\n"


def _list(fields: dict[str, FieldInfo]) -> str:
    """Return a list of the fields that have a description. The others are internal."""
    lines = [
        f"- `{name}{_default(field)}` ({', '.join(_values(field))}). {_meaning(name, field)}"
        for name, field in fields.items()
        if field.description
    ]
    return "\n".join(lines) or "No settings."


def _meaning(name: str, field: FieldInfo) -> str:
    """Return a field's description, after its control's label if that adds to its name."""
    is_repeated = not field.title or field.title.lower().startswith(name.replace("_", " "))
    return f"{field.description}" if is_repeated else f"*{field.title}.* {field.description}"


def _values(field: FieldInfo) -> Iterator[str]:
    kind = _bare(field.annotation)
    if get_origin(kind) is Literal:
        yield from (f"`{value}`" for value in get_args(kind))
    else:
        yield "list" if get_origin(kind) is tuple else _KINDS.get(kind, "text")
    for limit in field.metadata:
        for name, sign in _LIMITS.items():
            if hasattr(limit, name):
                yield f"{sign}{getattr(limit, name):.10g}"


def _default(field: FieldInfo) -> str:
    """Return a field's default as in a call, or nothing if it is automatic or required."""
    default = label_of(field.default) if isinstance(field.default, Spec) else field.default
    is_automatic = default is None and _bare(field.annotation) is not Spec
    return "" if is_automatic or field.is_required() else f"={default!r}"


def _bare(annotation: Any) -> Any:
    while get_origin(annotation) in (Union, UnionType, Annotated):
        annotation = next(each for each in get_args(annotation) if each is not NoneType)
    return annotation


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
