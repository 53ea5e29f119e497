import gettext

import pytest
from streamlit.testing.v1 import AppTest

from forecasting.core.messages import Renderer


class Capitals(gettext.NullTranslations):
    def gettext(self, message):
        return message.upper().replace("{REASON}", "{reason}").replace("{NAME}", "{name}")


def script():
    import streamlit as st

    from forecasting.core.errors import InputError
    from forecasting.core.messages import msg
    from forecasting.i18n import speaking
    from forecasting.ui.common.widgets import action, bound, guarded, show_messages

    def refuse(*_):
        raise InputError("No {name}", name="such thing")

    with speaking("capitals"):
        bound(st.text_input, msg("Name"), "", refuse, "name", help=msg("Yours"))
        action(msg("Go"), refuse, "go")
        show_messages([msg("Beware")], [msg("Done"), "typed"])
        with guarded():
            refuse()


@pytest.fixture
def app(monkeypatch):
    translations = {"capitals": Capitals(), "en": gettext.NullTranslations()}
    monkeypatch.setattr("forecasting.i18n.renderer", lambda code: Renderer(translations[code]))
    return AppTest.from_function(script, default_timeout=300).run()


def test_messages_are_shown_in_the_readers_language_and_users_text_as_typed(app):
    assert (app.text_input[0].label, app.text_input[0].help) == ("NAME", "YOURS")
    assert app.button[0].label == "GO"
    shown = [element.value for element in (*app.warning, *app.caption, *app.error)]
    assert shown == ["BEWARE", "DONE", "typed", "NO such thing"]


@pytest.mark.parametrize(
    "use", [lambda app: app.button[0].click(), lambda app: app.text_input[0].input("x")]
)
def test_a_refusal_in_a_callback_becomes_words_only_where_it_is_shown(app, use):
    assert [error.value for error in use(app).run().error] == ["NO such thing"] * 2
