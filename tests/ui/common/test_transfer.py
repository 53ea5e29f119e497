import pytest
import streamlit as st
from streamlit.runtime.media_file_storage import MediaFileKind
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from forecasting import i18n
from forecasting.project.file_format import save_project
from forecasting.project.project import Project
from forecasting.ui.common.transfer import download

# They differ only where Streamlit takes no sample.
TWINS = [b"a" * 500_000 + letter + b"a" * 1_500_000 for letter in (b"x", b"y")]


@pytest.fixture
def button(monkeypatch):
    """Draws a download, and gives a function that clicks it and fetches from Streamlit's store."""
    store, drawn = MemoryMediaFileStorage("/media"), []
    monkeypatch.setattr(st, "download_button", lambda *given, **_: drawn.append(given))

    def draw(content):
        download("Save", content, "a.json", "application/json")
        _, data, name, mime = drawn[-1]

        def click():
            made = data() if callable(data) else data
            file = store.get_file(
                store.load_and_get_id(made, mime, MediaFileKind.DOWNLOADABLE, name)
            )
            assert (file.filename, file.mimetype.split(";")[0]) == ("a.json", "application/json")
            return file.content

        return click

    return draw


@pytest.mark.parametrize("given", [bytes, lambda content: lambda: content], ids=["bytes", "lazy"])
def test_large_files_that_are_nearly_alike_are_kept_apart(button, given):
    assert [button(given(content))() == content for content in TWINS] == [True, True]


def test_a_project_that_changes_between_two_clicks_on_one_button_is_saved_afresh(button):
    sample = Project.of_sample()
    projects = [sample.but(briefing=sample.briefing.but(notes=twin.decode())) for twin in TWINS]
    each = iter(projects)
    click = button(lambda: save_project(next(each)))
    assert [click() == save_project(project) for project in projects] == [True, True]


def test_a_lazy_download_is_made_in_the_language_of_its_page(button, monkeypatch):
    class Naming:
        def __init__(self, language):
            self.render = lambda _: language

    monkeypatch.setattr(i18n, "renderer", Naming)
    with i18n.speaking("id"):
        click = button(lambda: i18n.say("").encode())
    assert click() == b"id"


def test_a_project_too_large_to_open_is_not_offered_for_saving(open_page, monkeypatch):
    app = open_page("Learn")
    assert len(app.sidebar.download_button) == 1
    monkeypatch.setattr("forecasting.ui.common.project_file.largest_upload", lambda: 1000)
    next(each for each in app.sidebar.button if each.label.startswith("Start again")).click().run()
    assert not app.sidebar.download_button
    assert "cannot be saved" in app.sidebar.error[0].value
