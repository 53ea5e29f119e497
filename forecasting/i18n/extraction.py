"""Finding the templates in the source, and the area of the product that each belongs to."""

import ast
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeAlias

from forecasting.core.paths import SITE

PACKAGE = Path(__file__).parents[1]
COMMON = "common"
# A language has one .po file for each area. A source file belongs to the first area that has the
# start of its path. Any other file, and a template that several areas use, belongs to `COMMON`.
AREAS = {
    "briefing": ("briefing/", "reports/", "ui/forecast/", "charts/forecast"),
    "learn": ("ui/learn/", "charts/lessons/"),
    "papers": ("papers/", "ui/papers/", "charts/papers"),
    "many-series": ("panel/", "batch/", "ui/many/", "charts/many", "project/market"),
    "reading-files": ("data/reading/",),
    "data": ("data/", "preparation/", "ui/data/", "ui/common/series_tests", "evaluation/series_"),
    "decompose": ("ssa/", "ui/decompose/", "charts/ssa/"),
    "compare": ("evaluation/", "ui/compare/", "charts/comparison"),
    "models": ("models/", "catalogue", "presets", "ui/models/", "charts/drivers", "charts/search"),
}
_SINGULAR, _PLURAL = {"msg", "_", "N_", "identifier"}, {"nmsg", "ngettext"}

# The context, if any, and the English text, or its singular and its plural.
Template: TypeAlias = tuple[str | None, str | tuple[str, ...]]


def sources() -> list[Path]:
    return sorted({*PACKAGE.rglob("*.py"), SITE / "app.py", *SITE.glob("pages/*.py")})


def templates(files: Sequence[Path]) -> dict[Template, str]:
    """Every template in some Python files, and its area, in the order of the source."""
    trees = {path: ast.parse(path.read_bytes()) for path in files}
    singular, found = _SINGULAR | refusals(trees.values()), dict[Template, str]()
    for path, tree in trees.items():
        area = _area(path)
        for template in _templates_in(tree, singular):
            found[template] = area if found.get(template, area) == area else COMMON
    return found


def refusals(trees: Iterable[ast.AST]) -> set[str]:
    """The names of `InputError` and of every class that descends from it."""
    nodes = (node for tree in trees for node in ast.walk(tree))
    bases = [(n.name, set(map(name_of, n.bases))) for n in nodes if isinstance(n, ast.ClassDef)]
    names = {"InputError"}
    while children := {name for name, parents in bases if parents & names} - names:
        names |= children
    return names


def name_of(node: ast.expr) -> str:
    if isinstance(node, ast.Attribute):
        return node.attr
    return node.id if isinstance(node, ast.Name) else ""


def _area(path: Path) -> str:
    inside = path.relative_to(PACKAGE).as_posix() if path.is_relative_to(PACKAGE) else ""
    return next((area for area, starts in AREAS.items() if inside.startswith(starts)), COMMON)


def _templates_in(tree: ast.AST, singular: set[str]) -> Iterator[Template]:
    """On Python 3.11, Babel's own extractor misses a call inside an f-string."""
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        name = name_of(call.func)
        first, second, *_rest = *map(_literal, call.args), "", ""
        if name in singular and first:
            yield None, first
        elif name in _PLURAL and first and second:
            yield None, (first, second)
        elif name == "pgettext" and first and second:
            yield first, second


def _literal(node: ast.expr) -> str:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""
