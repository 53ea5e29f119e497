"""The floors in requirements.txt. CI runs this with the lowest versions and with the newest."""

from importlib.metadata import requires

import pytest
from packaging.requirements import Requirement

from tests.support.paths import ROOT

LINES = (ROOT / "requirements.txt").read_text().splitlines()
ALL = [Requirement(line) for line in LINES if not line.startswith("#")]
OURS = [requirement for requirement in ALL if requirement.marker is None]


def test_every_requirement_is_one_floor():
    for requirement in OURS:
        assert [bound.operator for bound in requirement.specifier] == [">="], requirement


@pytest.mark.parametrize(
    ("system", "machine"),
    [("darwin", "x86_64"), ("darwin", "arm64"), ("linux", "x86_64"), ("win32", "AMD64")],
)
@pytest.mark.parametrize(
    ("name", "last_on_intel", "next_release"),
    [("numba", "0.62.1", "0.63.0"), ("llvmlite", "0.45.1", "0.46.0"), ("numpy", "2.3.5", "2.4.0")],
)
def test_only_an_intel_mac_is_held_to_its_last_numba(
    system, machine, name, last_on_intel, next_release
):
    platform = {"sys_platform": system, "platform_machine": machine}
    asked = [r for r in ALL if r.name == name and (not r.marker or r.marker.evaluate(platform))]
    assert all(last_on_intel in each.specifier for each in asked)
    is_held = any(next_release not in each.specifier for each in asked)
    assert is_held == ((system, machine) == ("darwin", "x86_64"))


def test_the_lowest_jinja2_suits_the_styler_of_this_pandas():
    # pandas asks for it only in an extra, so pip would leave an older one in place.
    ((floor,),) = (ours.specifier for ours in OURS if ours.name.lower() == "jinja2")
    asked = [Requirement(line) for line in requires("pandas") if line.lower().startswith("jinja2")]
    assert asked and all(floor.version in requirement.specifier for requirement in asked)
