"""The floors in requirements.txt. CI runs this with the lowest versions and with the newest."""

from importlib.metadata import requires

from packaging.requirements import Requirement

from tests.support.paths import ROOT

OURS = [Requirement(line) for line in (ROOT / "requirements.txt").read_text().splitlines()]


def test_every_requirement_is_one_floor():
    for requirement in OURS:
        assert [bound.operator for bound in requirement.specifier] == [">="], requirement


def test_the_lowest_jinja2_suits_the_styler_of_this_pandas():
    # pandas asks for it only in an extra, so pip would leave an older one in place.
    ((floor,),) = (ours.specifier for ours in OURS if ours.name.lower() == "jinja2")
    asked = [Requirement(line) for line in requires("pandas") if line.lower().startswith("jinja2")]
    assert asked and all(floor.version in requirement.specifier for requirement in asked)
