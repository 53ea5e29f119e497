"""The Adjustments panel."""

import pytest

from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from tests.support.adjustments import fall
from tests.support.briefings import briefed
from tests.support.markets import regions


@pytest.fixture
def panel(open_page):
    """``panel(project)`` opens it, and ``panel.set(key, value)`` uses one of its controls."""

    class Panel:
        def __call__(self, project):
            self.app = open_page("Forecast", briefed(project, model="snaive"))
            return self.run()

        def run(self):
            self.app.session_state["forecast:side"] = "Adjustments"
            self.app.session_state["forecast:annex:what-if"] = True
            self.app.session_state["adjustment:0:edit"] = True
            assert not self.app.run().exception
            return self.app.session_state["project"]

        def set(self, key, value):
            self.app.get_by_key(f"adjustment:{key}").set_value(value)
            return self.run()

        def add(self, **boxes):
            for key, value in boxes.items():
                self.set(key, value)
            return self.set("add", True)

        @property
        def said(self):
            html = [each.proto.body for each in self.app.get("html")]
            texts = [
                each.value for each in (*self.app.markdown, *self.app.caption, *self.app.error)
            ]
            return " ".join(html + texts).replace("\\", "")

    return Panel()


def test_they_are_added_changed_and_removed(panel):
    panel(Project.of_sample(span=("2009-01", "2019-12")))
    panel.set("start:2020-01", "2020-06")
    (own,) = panel.add(kind="fading", size="-30%").setup.adjustments
    assert own == fall("Fall of 30%", "2020-06", 30, 6)
    panel.add(kind="2002-10")
    panel.set("0:name", "<b>Banjir</b>")
    panel.set("0:size", "-20,000")
    own, replay = panel.set("spend", "US$1,000").setup.adjustments
    assert (own.name, own.size, own.in_percent) == ("<b>Banjir</b>", -20_000, False)
    assert (replay.name, replay.replay_from) == ("Bombing of 2002", "2002-10")
    assert "Effect on receipts" in panel.said and "Effect on 2020: −70,000" in panel.said
    next(each for each in panel.app.button if str(each.key).endswith("Banjir</b>")).click()
    assert panel.run().setup.adjustments == (replay,)


def test_a_years_figure_becomes_the_headline_once_it_is_official(panel):
    panel(Project.of_sample(span=("2009-01", "2019-06")))
    panel.add(kind="year", figure="6.5 million")
    assert "The forecast for 2019 is 6.5" not in panel.said
    panel.set("0:use", "official")
    assert "The forecast for 2019 is 6.5" in panel.said
    assert "Without our adjustments, the model gives 6.0" in panel.said


@pytest.mark.parametrize(
    ("size", "reason"), [("", "size first"), ("-150%", "from -100"), ("9 billion", "nowhere near")]
)
def test_a_bad_size_is_refused_with_its_reason(panel, size, reason):
    panel(Project.of(Dataset.of(regions(), "a.csv")).but(market_model="snaive"))
    assert not any(each.adjustments for each in panel.add(size=size).setups)
    assert reason in panel.said.replace("−", "-")


def test_a_balance_takes_an_amount_and_no_percentage(panel, bali):
    table = (bali.diff().dropna() / 100).to_frame("Trade balance (million USD)")
    panel(Project.of(Dataset.of(table, "a.csv")))
    assert not panel.add(size="5%").setup.adjustments and "Type an amount" in panel.said
    (step,) = panel.add(size="-US$1.2 billion").setup.adjustments
    assert (step.size, step.in_percent) == (-1200, False)
