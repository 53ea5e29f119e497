import pytest

from forecasting.project import history as limits
from forecasting.project.changes import Change
from forecasting.project.dataset import Dataset
from forecasting.project.history import UndoHistory
from forecasting.project.project import Project
from tests.support.briefings import briefed
from tests.support.markets import markets

EDIT = Change(kind="setting")


def uploaded(name, periods=48):
    return Project.of(Dataset.of(markets([name], periods, "M"), f"{name}.csv"))


def noted(history, notes):
    return history.changed(briefed(history.project, notes=notes), EDIT)


def test_a_change_after_undo_drops_the_redo_but_not_the_project_that_it_led_to():
    history = noted(UndoHistory.of(uploaded("a")).started(uploaded("b")), "work on b")
    history = noted(history.undone().undone(), "work on a")
    assert not history.future and history.project.series == "a"
    (other,) = history.replaced
    history = history.reopened(other)
    assert history.project.setup.notes == "work on b"
    assert history.reopened(history.replaced[0]).project.setup.notes == "work on a"


def test_an_amendment_is_no_step_and_keeps_the_redo():
    history = noted(UndoHistory.of(uploaded("a")), "later").undone()
    history = history.amended(briefed(history.project, horizon=3))
    assert not history.past and history.redone().project.setup.notes == "later"
    assert history.redone().undone().project.briefing.horizon == 3


def test_the_steps_are_bounded_and_a_replaced_project_outlives_them(monkeypatch):
    monkeypatch.setattr(limits, "MOST_STEPS", 5)
    history = noted(UndoHistory.of(uploaded("a")), "mine").started(uploaded("b"))
    held = []
    for number in range(20):
        history = noted(history, str(number))
        held.append(len(history.pieces))
    assert len(history.past) == 5 and held[-1] == held[9]
    assert history.reopened(history.replaced[0]).project.setup.notes == "mine"


def test_data_that_was_only_looked_at_never_displaces_work():
    history = noted(UndoHistory.of(uploaded("mine")), "work")
    for number in range(2 * limits.MOST_REPLACED):
        history = history.started(uploaded(f"wrong {number}"))
    assert len(history.replaced) == limits.MOST_REPLACED
    assert history.replaced[-1].title == "mine"


def test_an_untouched_sample_is_not_listed():
    history = UndoHistory.of(Project.of_sample())
    assert not history.started(uploaded("a")).replaced
    assert noted(history, "work").started(uploaded("a")).replaced


def test_the_data_and_a_logo_are_held_once():
    project = uploaded("a", 2000)
    head = project.briefing.letterhead.but(logo_png="A" * 100_000)
    history = UndoHistory.of(briefed(project, letterhead=head))
    for number in range(20):
        history = noted(history, str(number))
    assert sum(map(len, history.pieces.values())) < 1.5 * history.present_size


@pytest.mark.parametrize("most", [0, 50_000])
def test_the_size_is_bounded_but_one_step_can_always_be_undone(monkeypatch, most):
    monkeypatch.setattr(limits, "MOST_BYTES", most)
    history = UndoHistory.of(uploaded("0", 2000))
    for number in range(1, 9):
        history = history.started(uploaded(str(number), 2000))
    assert sum(map(len, history.pieces.values())) <= 3.01 * history.present_size + most
    assert history.undone().project.series == "7" and history.replaced[-1].title == "0"


@pytest.mark.parametrize(
    ("change", "kind"),
    [
        (lambda p: briefed(p, title="New"), "title"),
        (lambda p: p.but(start=str(p.y.index[3])), "span"),
        (lambda p: p.but(treatment=p.treatment.but(cap=1e9)), "limits"),
        (lambda p: p.keeping("Mine", p.draft), "keep"),
        (lambda p: p.editing(p.workbench.switched()), "grouping"),
    ],
)
def test_a_change_is_named_by_what_differs(change, kind):
    project = uploaded("a")
    assert Change.between(project, change(project)).kind == kind
