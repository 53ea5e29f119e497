"""Every template can be extracted for translation, and has the facts that it names."""

import ast
import string
from dataclasses import dataclass

import pytest

from forecasting.i18n.catalogues import entries, forms
from forecasting.i18n.update import REFUSALS, extracted, sources
from tests.support.paths import ROOT

SOURCES = [path.relative_to(ROOT).as_posix() for path in sources()]
MARKERS, PLURALS = {"N_", "identifier"}, {"nmsg", "ngettext"}
_FUNCTIONS = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda


@dataclass(frozen=True)
class Call:
    name: str
    node: ast.Call
    parents: tuple[ast.AST, ...]  # outermost first

    @property
    def templates(self):
        if self.name == "pgettext":
            return self.node.args[1:2]
        if self.name in PLURALS:
            return self.node.args[:2]
        return self.node.args[:1] if self.name in {"msg", "_", *MARKERS, *REFUSALS} else []


def calls(node, parents=()):
    if isinstance(node, ast.Call):
        yield Call(name_of(node.func), node, parents)
    for child in ast.iter_child_nodes(node):
        yield from calls(child, (*parents, node))


def name_of(node):
    return getattr(node, "attr", None) or getattr(node, "id", "")


def is_literal(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def faults(tree, is_page=False):
    """A line for each call in a module that breaks a rule."""
    translators = {
        alias.name
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and node.module == "forecasting.i18n"
        for alias in node.names
    } & {"say"} | {"_", "ngettext", "pgettext"}
    found = []
    for call in calls(tree):
        problems = [*template_faults(call), *fact_faults(call)]
        if call.name in translators and not runs_on_a_draw(call, is_page):
            problems.append("is called at import")
        found += [f"line {call.node.lineno}: {call.name} {problem}" for problem in problems]
    return found


def template_faults(call):
    for template in call.templates:
        if call.name in MARKERS and not is_literal(template):
            yield "marks something other than a literal"
        elif not is_plain(template, call):
            yield "has a template that is not a literal"


def is_plain(node, call):
    """A literal, a name or an attribute, or a choice of those. A refusal may take a `Message`."""
    match node:
        case ast.BoolOp(values=choices):
            return all(is_plain(choice, call) for choice in choices)
        case ast.IfExp(body=one, orelse=other):
            return is_plain(one, call) and is_plain(other, call)
        case ast.Name(id=name):
            return not any(map(is_built, assigned(name, call)))
        case ast.Call() | ast.Subscript():
            return call.name in REFUSALS and not is_built(node)
    return is_literal(node) or isinstance(node, ast.Attribute)


def is_built(node):
    """Whether this puts a string together."""
    if isinstance(node, ast.Call):
        return name_of(node.func) in {"format", "join", "str"}
    return isinstance(node, ast.JoinedStr | ast.BinOp)


def assigned(name, call):
    """What is assigned to a name in the function around a call, or else in its module."""
    functions = [parent for parent in call.parents if isinstance(parent, _FUNCTIONS)]
    for nodes in (*map(ast.walk, reversed(functions)), call.parents[0].body):
        values = [
            node.value
            for node in nodes
            if isinstance(node, ast.Assign | ast.AnnAssign | ast.AugAssign)
            for target in getattr(node, "targets", None) or [node.target]
            if isinstance(target, ast.Name) and target.id == name
        ]
        if values:
            return values
    return []


def fact_faults(call):
    if call.name in MARKERS or not call.templates or not all(map(is_literal, call.templates)):
        return
    try:
        wanted = {name for template in call.templates for name in placeholders(template.value)}
    except ValueError:
        yield "has a stray brace"
        return
    given = {keyword.arg for keyword in call.node.keywords if keyword.arg}
    known = given - {"code"} | ({"count"} if call.name in PLURALS else set())
    if "items" in wanted and any(
        other.name in ("gather", "leave_out") for other in calls(call.parents[0])
    ):
        known.add("items")  # the file reader's report fills it in
    for keyword in call.node.keywords:
        if keyword.arg is None:
            keys = keys_of(keyword.value, call)
            known |= wanted if keys is None else keys
    if missing := wanted - known:
        yield f"lacks the facts {sorted(missing)}"
    # A message with a code may carry facts for the code that recognises it.
    if "code" not in given and (unused := given - wanted):
        yield f"does not use the facts {sorted(unused)}"


def placeholders(template):
    for _words, field, spec, _conversion in string.Formatter().parse(template):
        if field is not None:
            yield field.partition(".")[0].partition("[")[0]
            yield from placeholders(spec)


def keys_of(facts, call):
    """The keys of ``**facts``, or None if the source does not spell them out."""
    values = assigned(facts.id, call) if isinstance(facts, ast.Name) else [facts]
    if values and all(isinstance(v, ast.Dict) and all(map(is_literal, v.keys)) for v in values):
        return {key.value for value in values for key in value.keys}
    return None


def runs_on_a_draw(call, is_page):
    """In a function's body, or in the ``with page(...)`` of a script, which runs at every draw."""
    for parent, child in zip(call.parents, (*call.parents[1:], call.node), strict=True):
        if isinstance(parent, _FUNCTIONS) or (is_page and isinstance(parent, ast.With)):
            body = parent.body if isinstance(parent.body, list) else [parent.body]
            if child in body:
                return True
    return False


def faults_in(source):
    is_page = not source.startswith("forecasting/")
    tree = ast.parse((ROOT / source).read_bytes())
    return [f"{source}, {fault}" for fault in faults(tree, is_page)]


def test_every_template_keeps_the_rules():
    found = [fault for source in SOURCES for fault in faults_in(source)]
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    ("source", "fault"),
    [
        ('msg(f"{n} values")', "not a literal"),
        ('msg("Some " + noun)', "not a literal"),
        ('msg("%d values" % n)', "not a literal"),
        ('msg(title or f"{n}")', "not a literal"),
        ('nmsg("value", "value" + "s", n)', "not a literal"),
        ('fc.InputError("{} values".format(n))', "not a literal"),
        ('NoTableError(f"{n} values")', "not a literal"),
        ('def f():\n    why = f"{n} values"\n    raise InputError(why)', "not a literal"),
        ("N_(title)", "other than a literal"),
        ('identifier(f"Group {n}")', "other than a literal"),
        ('msg("{count} values")', "lacks"),
        ('msg("{} values")', "lacks"),
        ('lambda: pgettext("short", "Q{number}")', "lacks"),
        ('report.note(msg("Left out: {items}."))', "lacks"),
        ('msg("{value:.{digits}f}", value=1)', "lacks"),
        ('nmsg("{count} value", "{count} values in {name}", n)', "lacks"),
        ('facts = {"a": 1}\nmsg("{a} to {b}", **facts)', "lacks"),
        ('InputError("No values.", count=n)', "does not use"),
        ('msg("{count values", count=n)', "stray brace"),
        ('LABEL = _("Window")', "at import"),
        ('class A:\n    label = ngettext("a", "b", 2)', "at import"),
        ('def f(label=_("Window")): ...', "at import"),
        ('@st.dialog(_("Sure?"))\ndef f(): ...', "at import"),
        ("from forecasting.i18n import say\nLABEL = say(TITLE)", "at import"),
    ],
)
def test_each_fault_is_found(source, fault):
    (found,) = faults(ast.parse(source))
    assert fault in found


@pytest.mark.parametrize(
    "source",
    [
        'msg(field.title or "")',
        'msg("{name!r} has {count:,} values.", name=name, count=n)',
        'msg("Too short.", code="short", needed=n)',
        'nmsg("month", "months", n)',
        'report.gather(msg("Left out: {items}."), names)',
        "InputError(error.message.within(name))",
        'draw = lambda: _("Window")',
    ],
)
def test_sound_calls_pass(source):
    assert faults(ast.parse(source)) == []


def test_a_page_translates_only_inside_its_frame():
    assert faults(ast.parse('with page("Data"):\n    _("Next")'), is_page=True) == []
    assert faults(ast.parse('_("Next")'), is_page=True)


def test_babel_finds_every_template_and_knows_every_kind_of_refusal():
    """On Python 3.11 it misses a call inside an f-string."""
    trees = [ast.parse(path.read_bytes()) for path in sources()]
    written = (text for tree in trees for call in calls(tree) for text in call.templates)
    found = {text for entry in entries(extracted(sources())) for text in forms(entry.id)}
    assert {text.value for text in written if is_literal(text) and text.value} == found
    classes = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ClassDef))
    refusals = {each.name for each in classes if set(map(name_of, each.bases)) & set(REFUSALS)}
    assert refusals | {"InputError"} == set(REFUSALS)
