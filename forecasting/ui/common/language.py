"""The visitor's language: the address's ``lang``, else their last choice, else their browser's."""

import json
import re

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from forecasting import i18n
from forecasting.core.messages import msg
from forecasting.i18n import say
from forecasting.i18n.catalogues import LANGUAGES
from forecasting.ui.common import address, relabelling
from forecasting.ui.common.options import choice

_PARAMETER, _SPOKEN = "lang", "language"

# Streamlit has no translations of its own, so its commonest words are covered with ours.
_UPLOAD = "[data-testid=stFileUploaderDropzone] [data-testid=stBaseButton-secondary] p"
_HINT = "[data-testid=InputInstructions]:not(:empty)"
_COVERED = {
    _UPLOAD: msg("Choose a file"),
    f":is(.stTextInput, .stNumberInput) {_HINT}": msg("Press Enter"),
    f".stTextArea {_HINT}": msg("Press Ctrl+Enter"),
}


def settle() -> str:
    """Work out the language of this draw, and keep it in the address and for the next page."""
    asked = st.query_params.get(_PARAMETER, "")
    code = _known(asked) or st.session_state.get(_SPOKEN) or _browsers()
    _speak(code)
    if asked != code and carried():
        address.write(_PARAMETER, code)
    return code


def carried() -> dict[str, str]:
    """What a link needs to open in this language. An English browser needs nothing for English."""
    code = _spoken()
    return {} if code == "en" == _browsers() else {_PARAMETER: code}


def switch() -> None:
    """Draw the switch, and tell the browser which language the page is in."""
    code = _spoken()
    names = {option: option.upper() for option in LANGUAGES}
    label = " / ".join(LANGUAGES.values())
    how = {"required": True, "label_visibility": "collapsed"}
    choice(label, names, code, _choose, "sidebar:language", st.segmented_control, **how)
    st.html(
        '<span id="eigencast-language"></span>'
        f"<style>.stElementContainer:has(#eigencast-language) {{display: none}}{_covers()}</style>"
        f'<script>document.documentElement.lang = "{code}";{relabelling.SCRIPT}</script>',
        unsafe_allow_javascript=True,
    )


def _covers() -> str:
    if _spoken() == "en":
        return ""
    return "".join(
        f"{place}, {place} > span {{font-size: 0 !important}} {place}::after "
        f"{{content: {json.dumps(say(words), ensure_ascii=False)}; font-size: .85rem}}"
        for place, words in _COVERED.items()
    )


def _choose(code: str) -> None:
    _speak(code)
    address.write(_PARAMETER, code)


def _speak(code: str) -> None:
    if st.session_state.get(_SPOKEN, code) != code:
        relabelling.resend_choices()
    st.session_state[_SPOKEN] = code


def _spoken() -> str:
    """English on a thread that serves no visitor."""
    if get_script_run_ctx(suppress_warning=True) is None:
        return "en"
    return st.session_state.get(_SPOKEN, "en")


def _browsers() -> str:
    """The first of the browser's languages that we have."""
    tags = [st.context.locale or "", *st.context.headers.get("Accept-Language", "").split(",")]
    return next(filter(None, map(_known, tags)), "en")


def _known(tag: str) -> str:
    """``id`` for ``id-ID``, and nothing for a language that we lack."""
    code = re.split("[-_;]", tag.strip().lower())[0]
    return code if code in LANGUAGES else ""


i18n.follow(_spoken)
