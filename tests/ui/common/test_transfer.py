import base64
import json
import threading

import pytest
import streamlit as st
from streamlit.runtime.media_file_storage import MediaFileKind
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.testing.v1 import AppTest

from forecasting.core.errors import InputError
from forecasting.i18n import language
from forecasting.project.file_format import load_project
from forecasting.ui.common import transfer

# They differ only where Streamlit takes no sample.
TWINS = [b"a" * 500_000 + letter + b"a" * 1_500_000 for letter in (b"x", b"y")]


def page(make):
    import streamlit as st

    from forecasting.i18n import speaking
    from forecasting.ui.common.transfer import delivering_downloads, download

    with speaking("id"), delivering_downloads(name := st.query_params.get("page", "first")):
        download("Save", make, f"{name}.txt", "text/plain")
        st.text("The rest of the page")


def clicked(make):
    app = AppTest.from_function(page, args=(make,), default_timeout=60).run()
    return app.button[0].click().run()


def sent(app):
    """The name and the content of each file that is on its way to the browser."""
    pieces = [json.loads(each.proto.json) for each in app.sidebar if each.type == "bidi_component"]
    return [(piece["name"], base64.b64decode(piece["base64"])) for piece in pieces]


def test_large_files_that_are_nearly_alike_are_kept_apart(monkeypatch):
    store, ids = MemoryMediaFileStorage("/media"), []

    def keep(label, content, name, mime, **options):
        ids.append(store.load_and_get_id(content, mime, MediaFileKind.DOWNLOADABLE, name))

    monkeypatch.setattr(st, "download_button", keep)
    for content in TWINS:
        transfer.download("Save", content, "a.json", "application/json")
    assert [store.get_file(each).content for each in ids] == TWINS


def test_a_file_is_built_once_in_the_language_of_its_page_and_outlasts_reruns():
    builds = []
    app = clicked(lambda: builds.append(1) or language().encode())
    assert sent(app) == sent(app.run()) == [("first.txt", b"id")]
    assert len(builds) == 1


def test_a_slow_file_arrives_after_the_rest_of_the_page_is_drawn(monkeypatch):
    drawn = threading.Event()
    monkeypatch.setattr(transfer, "_WAIT_SECONDS", 0)
    # The build ends only once the spinner at the page's end is drawn.
    monkeypatch.setattr(st, "spinner", lambda words: drawn.set() or st.container())
    assert sent(clicked(lambda: str(drawn.wait(30)).encode())) == [("first.txt", b"True")]


@pytest.mark.parametrize("error", [InputError("No room."), ZeroDivisionError("No room.")])
def test_a_failure_is_a_message_and_no_file(error):
    def fail():
        raise error

    app = clicked(fail)
    assert "No room" in app.toast[0].value
    assert not (app.exception or sent(app) or app.run().toast)


def test_a_click_on_a_page_that_was_left_gives_no_file_of_the_next_page():
    app = AppTest.from_function(page, args=(bytes,)).run()
    app.query_params["page"] = "second"
    assert sent(app.button[0].click().run()) == []


def test_a_typed_value_is_saved_though_its_callback_was_stopped(open_page, monkeypatch):
    from forecasting.ui.common import state

    app = open_page("Forecast")
    with monkeypatch.context() as patch:
        patch.setattr(state, "replace", lambda *given: st.stop())  # as the next click does
        app.text_input(key="forecast:title").set_value("Typed").run()
    assert app.session_state["project"].setup.title != "Typed"
    app.run().button(key="download:application/json").click().run()
    ((name, content),) = sent(app)
    assert (name, load_project(content).setup.title) == ("typed.eigencast.json", "Typed")


def test_a_project_too_large_to_open_is_not_offered_for_saving(open_page, monkeypatch):
    app = open_page("Learn")
    assert "Save project" in [each.label for each in app.sidebar.button]
    monkeypatch.setattr("forecasting.ui.common.project_file.largest_upload", lambda: 1000)
    assert "Save project" not in [each.label for each in app.run().sidebar.button]
    assert "cannot be saved" in app.sidebar.error[0].value
