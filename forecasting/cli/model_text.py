"""Models as typed on a command line: ``snaive,ssa(window=59,groups=[[1],[2,3]])``."""

import ast
import re
from collections.abc import Sequence
from typing import Any

from forecasting.catalogue import model
from forecasting.core.errors import InputError
from forecasting.data.shocks.shock import Shock
from forecasting.models.base import Spec
from forecasting.preparation.treatment import UNTREATED, Treatment

_WORDS = {"true": True, "false": False, "yes": True, "no": False}


def parse_models(text: str, fill: str, shocks: Sequence[str]) -> dict[str, Spec]:
    """Parse a comma-separated list into treated models, each under the text that named it."""
    names = _split(text)
    if not names:
        raise InputError("Name at least one model, such as auto.")
    flags = Treatment.build(fill=fill, shocks=[parse_shock(shock) for shock in shocks])
    given = {name: value for name, value in flags if value != getattr(UNTREATED, name)}
    specs = {name: _parse_model(name) for name in names}
    return {name: spec.but(treatment=spec.treatment.but(**given)) for name, spec in specs.items()}


def parse_one_model(text: str, fill: str, shocks: Sequence[str]) -> Spec:
    """Parse the value of ``--model``, for a command that takes only one."""
    spec, *others = parse_models(text, fill, shocks).values()
    if others:
        raise InputError("--model takes one model. Use `eigencast compare` for several.")
    return spec


def parse_shock(text: str) -> Shock:
    """Return the shock that is written as FIRST:LAST or FIRST:LAST:ACTION."""
    parts = text.split(":")
    if len(parts) not in (2, 3):
        raise InputError(
            "Write a shock like 2020-02:2023-03 or 2020:2022:keep, not {text!r}.", text=text
        )
    return Shock.build(**dict(zip(("first", "last", "action"), parts, strict=False)))


def _parse_model(text: str) -> Spec:
    call = re.fullmatch(r"([^()]+)\((.*)\)", text, re.DOTALL)
    if not call:
        return model(text)
    settings = {}
    for setting in _split(call[2]):
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not equals:
            raise InputError("Write each setting as name=value, not {setting!r}.", setting=setting)
        settings[name] = _parse_value(value)
    return model(call[1].strip(), **settings)


def _parse_value(text: str) -> Any:
    try:
        return ast.literal_eval(text)
    except (ValueError, SyntaxError):
        if text[:1] in "[(" and text[-1:] in "])":
            return [_parse_value(item) for item in _split(text[1:-1])]
        return _parse_model(text) if text.endswith(")") else _WORDS.get(text, text)


def _split(text: str) -> list[str]:
    """Split at the commas that lie outside brackets and quotes."""
    pieces, depth, quote = [""], 0, ""
    for character in text:
        if character in "'\"" and quote in ("", character):
            quote = "" if quote else character
        elif not quote:
            depth += (character in "([{") - (character in ")]}")
        if character == "," and not depth and not quote:
            pieces.append("")
        else:
            pieces[-1] += character
    if depth or quote:
        raise InputError("A bracket or quote is not closed in {text!r}.", text=text)
    return [piece.strip() for piece in pieces if piece.strip()]
