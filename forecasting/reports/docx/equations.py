r"""Equations in Word's own format (OMML), so that the reader can edit them.

They are written in a small part of LaTeX, with Greek letters and other symbols typed as they are:

    x_t  x^{2}  (…)  […]  \frac{…}{…}  \sqrt{…}  \sum_{…}^{…}{…}  \abs{…}  \norm{…}
    \hat{…}  \tilde{…}  \bar{…}  \text{…}  \quad  \matrix{a & b \\ c & d}
"""

import re
from collections import deque
from xml.sax.saxutils import escape

_TOKEN = re.compile(r"\\text\{[^}]*\}|\\[a-z]+|\\\\|\d+|\S")
_ACCENTS = {r"\hat": "\u0302", r"\tilde": "\u0303", r"\bar": "\u0305"}
_BRACKETS = {"(": ")", "[": "]"}
_BARS = {r"\abs": "|", r"\norm": "‖"}
_SCRIPTS = {"_": "sub", "^": "sup"}
_NAMESPACE = "http://schemas.openxmlformats.org/officeDocument/2006/math"
Tokens = deque[str]


def omml(latex: str) -> str:
    """Return the XML of one equation."""
    body = _sequence(deque([*_TOKEN.findall(latex), "}"]), "}")[0]
    return f'<m:oMathPara xmlns:m="{_NAMESPACE}">{_tag("oMath", body)}</m:oMathPara>'


def _tag(name: str, *content: str) -> str:
    return f"<m:{name}>{''.join(content)}</m:{name}>"


def _setting(name: str, value: str) -> str:
    return f'<m:{name} m:val="{value}"/>'


def _run(text: str, is_upright: bool = False) -> str:
    style = _tag("rPr", "<m:nor/>") if is_upright else ""
    return _tag("r", style, f'<m:t xml:space="preserve">{escape(text)}</m:t>')


def _sequence(tokens: Tokens, *ends: str) -> tuple[str, str]:
    """Read terms up to one of `ends`, and return them with the end that was met."""
    terms = []
    while tokens[0] not in ends:
        base, scripts = _atom(tokens), _scripts(tokens)
        kind = "s" + "".join(name.title() for name in scripts)
        marks = (_tag(name, script) for name, script in scripts.items())
        terms.append(_tag(kind, _tag("e", base), *marks) if scripts else base)
    return "".join(terms), tokens.popleft()


def _scripts(tokens: Tokens) -> dict[str, str]:
    """Read any subscript and superscript, and return them in that order."""
    found = {}
    while tokens[0] in _SCRIPTS:
        name = _SCRIPTS[tokens.popleft()]
        found[name] = _atom(tokens)
    return dict(sorted(found.items()))


def _atom(tokens: Tokens) -> str:
    token = tokens.popleft()
    if token == "{":
        return _sequence(tokens, "}")[0]
    if token in _BRACKETS:
        return _enclosed(token, _sequence(tokens, _BRACKETS[token])[0], _BRACKETS[token])
    if token in _BARS:
        return _enclosed(_BARS[token], _atom(tokens), _BARS[token])
    if token in _ACCENTS:
        accent = _tag("accPr", _setting("chr", _ACCENTS[token]))
        return _tag("acc", accent, _tag("e", _atom(tokens)))
    if token.startswith(r"\text"):
        return _run(token[len(r"\text{") : -1], is_upright=True)
    match token:
        case r"\frac":
            return _tag("f", _tag("num", _atom(tokens)), _tag("den", _atom(tokens)))
        case r"\sqrt":
            plain = _tag("radPr", _setting("degHide", "1"))
            return _tag("rad", plain, _tag("deg"), _tag("e", _atom(tokens)))
        case r"\sum":
            return _sum(tokens)
        case r"\matrix":
            return _matrix(tokens)
        case r"\quad":
            return _run("\u2003", is_upright=True)
    return _run(token.replace("-", "−"))


def _enclosed(opening: str, inside: str, closing: str) -> str:
    marks = _tag("dPr", _setting("begChr", opening), _setting("endChr", closing))
    return _tag("d", marks, _tag("e", inside))


def _sum(tokens: Tokens) -> str:
    limits = _scripts(tokens)
    hidden = (_setting(f"{name}Hide", "1") for name in _SCRIPTS.values() if name not in limits)
    settings = _tag("naryPr", _setting("chr", "∑"), _setting("limLoc", "undOvr"), *hidden)
    marks = [_tag(name, limits.get(name, "")) for name in _SCRIPTS.values()]
    return _tag("nary", settings, *marks, _tag("e", _atom(tokens)))


def _matrix(tokens: Tokens) -> str:
    rows: list[list[str]] = [[]]
    end = tokens.popleft()
    while end != "}":
        cell, end = _sequence(tokens, "&", r"\\", "}")
        rows[-1].append(_tag("e", cell))
        if end == r"\\":
            rows.append([])
    return _tag("m", *(_tag("mr", *row) for row in rows))
