"""The calls that make a message, as they stand in the source."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from tests.support.paths import ROOT

SOURCES = sorted(
    path.relative_to(ROOT).as_posix()
    for pattern in ("app.py", "pages/*.py", "forecasting/**/*.py")
    for path in ROOT.glob(pattern)
)
MARKERS, PLURALS = {"N_", "identifier"}, {"nmsg", "ngettext"}


@dataclass(frozen=True)
class Call:
    name: str
    node: ast.Call
    parents: tuple[ast.AST, ...]  # outermost first

    @property
    def templates(self) -> list[ast.expr]:
        if self.name not in {"msg", "_", *MARKERS, *PLURALS, *refusals()}:
            return []
        return self.node.args[: 2 if self.name in PLURALS else 1]


@cache
def parsed(source: str) -> ast.Module:
    return ast.parse((ROOT / source).read_text(encoding="utf-8"))


@cache
def refusals() -> frozenset[str]:
    """The names of `InputError` and its subclasses."""
    nodes = (node for source in SOURCES for node in parsed(source).body)
    classes = [node for node in nodes if isinstance(node, ast.ClassDef)]
    names = {"InputError"}
    while more := {c.name for c in classes if names & set(map(name_of, c.bases))} - names:
        names |= more
    return frozenset(names)


def name_of(node: ast.AST) -> str:
    """``msg`` for both ``msg`` and ``messages.msg``."""
    return getattr(node, "id", "") or getattr(node, "attr", "")


def calls(node: ast.AST, parents: tuple[ast.AST, ...] = ()) -> Iterator[Call]:
    if isinstance(node, ast.Call):
        yield Call(name_of(node.func), node, parents)
    for child in ast.iter_child_nodes(node):
        yield from calls(child, (*parents, node))


def is_literal(node: ast.AST) -> bool:
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


@cache
def extracted() -> frozenset[str]:
    """Every text that a translator would be given."""
    found = (call for source in SOURCES for call in calls(parsed(source)))
    return frozenset(node.value for call in found for node in call.templates if is_literal(node))
