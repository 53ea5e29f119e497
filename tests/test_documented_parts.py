"""The product uses only the documented parts of Streamlit, Plotly and Numba."""

import ast

import pytest

from tests.support.paths import ROOT

LIBRARIES = {"streamlit", "plotly", "_plotly_utils", "numba"}
# The modules that their manuals describe, and two names from modules that they do not.
MODULES = {
    "streamlit",
    "streamlit.components.v2",
    "streamlit.typing",
    "plotly.colors",
    "plotly.graph_objects",
    "plotly.io",
    "plotly.subplots",
    "numba",
}
NAMES = {"plotly.offline.get_plotlyjs", "streamlit.delta_generator.DeltaGenerator"}
# Internal modules that can be reached as attributes of a library, with no import of their own.
INTERNAL = {"runtime", "web", "elements", "proto", "config", "core", "delta_generator", "v1"}


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def private_uses(source):
    """Return each import, attribute and keyword in `source` that reaches a private part."""
    tree, found, imported = ast.parse(source), [], set()
    for node in ast.walk(tree):
        if not isinstance(node, ast.Import | ast.ImportFrom):
            continue
        parent = getattr(node, "module", None)
        for alias in node.names:
            path = f"{parent}.{alias.name}" if parent else alias.name
            if path.split(".")[0] not in LIBRARIES:
                continue
            imported.add(alias.asname or alias.name.split(".")[0])
            is_public = parent in MODULES and not (is_private(alias.name) or alias.name in INTERNAL)
            if not (is_public or path in MODULES | NAMES):
                found.append(path)
    for node in ast.walk(tree) if imported else ():
        if isinstance(node, ast.keyword) and is_private(node.arg or ""):
            found.append(node.arg)
        elif isinstance(node, ast.Attribute):
            owner = ast.unparse(node.value)
            is_internal = owner.split(".")[0] in imported and node.attr in INTERNAL
            is_ours = owner in ("self", "cls") or node.attr in ("_replace", "_asdict")
            if is_internal or (is_private(node.attr) and not is_ours):
                found.append(ast.unparse(node))
    return found


def test_the_product_uses_no_private_part():
    paths = [ROOT / "app.py", *ROOT.glob("pages/*.py"), *ROOT.glob("forecasting/**/*.py")]
    found = {path: private_uses(path.read_text(encoding="utf-8")) for path in paths}
    assert {path: uses for path, uses in found.items() if uses} == {}


@pytest.mark.parametrize(
    "source",
    [
        "from streamlit import runtime",
        "import streamlit.web.cli",
        "from streamlit.runtime.scriptrunner import get_script_run_ctx",
        "from streamlit.components.v1 import declare_component",
        "import streamlit as st; st.runtime.exists()",
        "import streamlit as st; st.components.v1.declare_component('a')",
        "import streamlit as st; st._main",
        "from _plotly_utils import utils",
        "import plotly.graph_objects as go; go.Figure(_validate=False)",
        "from numba.core.caching import FunctionCache",
        "import numba; compiled = numba.njit(abs); compiled._cache = None",
    ],
)
def test_a_private_part_is_noticed(source):
    assert private_uses(source)
