"""Names that Eigencast made up follow the briefing's language, and the user's own never do."""

import pytest

import forecasting as fc
from forecasting.briefing.default_names import adjustment_name, model_name, scenario_name
from forecasting.briefing.document import write
from forecasting.briefing.results import compute
from forecasting.i18n import say, speaking
from tests.support.adjustments import fall, replay
from tests.support.briefings import ENGLISH, briefed, text_of


def in_both(name):
    with speaking("id"):
        return str(name), say(name)


@pytest.mark.parametrize(
    ("depth", "english", "indonesian"),
    [
        (30, "Fall of 30%", "Turun 30%"),
        (30, "Fall of 30% 2", "Turun 30% 2"),
        (-12.5, "Rise of 12.5%", "Naik 12,5%"),
    ],
)
def test_an_adjustment_named_in_one_language_is_shown_in_either(depth, english, indonesian):
    for stored in (english, indonesian):
        event = fall(stored, "2014-03", depth)
        assert in_both(adjustment_name(event)) == (english, indonesian)


@pytest.mark.parametrize("name", ["Fall of 20%", "Fall of 30% in Bali", "Notes", "Ash 2"])
def test_an_adjustment_named_by_the_user_keeps_its_name(name):
    assert in_both(adjustment_name(fall(name, "2014-03", 30))) == (name, name)


def test_a_second_replay_and_a_scenario_are_named_in_either_language():
    again = replay("Agung eruption 2", "2014-03", [-20], "2017-11")
    assert in_both(adjustment_name(again))[1] == "Erupsi Gunung Agung 2"
    assert in_both(scenario_name("Skenario saya 2")) == ("My scenario 2", "Skenario saya 2")
    assert in_both(scenario_name("Oil +12.5%")) == ("Oil +12.5%", "Oil +12,5%")
    assert in_both(scenario_name("My worst scenario"))[1] == "My worst scenario"


@pytest.mark.parametrize(
    ("stored", "shown"),
    [
        ("My Theta", ("My Theta", "Theta saya")),
        ("Theta saya 2", ("My Theta 2", "Theta saya 2")),
        ("My SSA + ELM", ("My SSA + ELM", "SSA saya + ELM")),
        ("My best", ("My best", "My best")),
    ],
)
def test_a_candidate_kept_under_the_suggested_name_is_translated(project_of, stored, shown):
    project = project_of(range(100, 148)).keeping(stored, fc.model("theta"))
    assert in_both(model_name(project, stored)) == shown


def test_an_indonesian_briefing_has_no_english_from_default_names(project_of):
    project = project_of(range(100, 148), name="wisman").keeping("My Theta", fc.model("theta"))
    event = fall("Fall of 30%", "2014-03", 30, 4)
    said = text_of(write(compute(briefed(project, model="My Theta", adjustments=[event])), "id"))
    assert "Turun 30%" in said and "My Theta" not in said
    assert not ENGLISH.findall(said)
