"""The visitor's language: the address's ``lang``, else their last choice, else their browser's."""

import json
import re

import streamlit as st

from forecasting import i18n
from forecasting.core.messages import msg
from forecasting.i18n import say
from forecasting.i18n.catalogues import LANGUAGES
from forecasting.ui.common import address, state
from forecasting.ui.common.options import choice

_PARAMETER, _SESSION_KEY = "lang", "language"

# Streamlit has no translations of its own, so CSS covers its commonest words with ours.
_UPLOAD = "[data-testid=stFileUploaderDropzone] [data-testid=stBaseButton-secondary] p"
_HINT = "[data-testid=InputInstructions]:not(:empty)"
_STREAMLITS_WORDS = {
    _UPLOAD: msg("Choose a file"),
    f":is(.stTextInput, .stNumberInput) {_HINT}": msg("Press Enter"),
    f".stTextArea {_HINT}": msg("Press Ctrl+Enter"),
}


def resolve() -> str:
    """Return the language of this run, and keep it in the address and in the session."""
    asked = st.query_params.get(_PARAMETER, "")
    code = _supported(asked) or st.session_state.get(_SESSION_KEY) or _browser_language()
    _store(code)
    if asked != code and link_parameters():
        address.write(_PARAMETER, code)
    return code


def link_parameters() -> dict[str, str]:
    """Return the query parameters that make a link open in the visitor's language."""
    code = _current()
    return {} if code == "en" == _browser_language() else {_PARAMETER: code}


def switch() -> None:
    """Draw the language switch, and tell the browser which language the page is in."""
    code = _current()
    names = {option: option.upper() for option in LANGUAGES}
    label = " / ".join(LANGUAGES.values())
    how = {"required": True, "label_visibility": "collapsed"}
    choice(label, names, code, _choose, "sidebar:language", st.segmented_control, **how)
    st.html(
        '<span id="eigencast-language"></span><style>'
        f".stElementContainer:has(#eigencast-language) {{display: none}}{_translation_css()}"
        f'</style><script>document.documentElement.lang = "{code}"</script>',
        unsafe_allow_javascript=True,
    )


def _translation_css() -> str:
    if _current() == "en":
        return ""
    return "".join(
        f"{selector}, {selector} > span {{font-size: 0 !important}} {selector}::after "
        f"{{content: {json.dumps(say(words), ensure_ascii=False)}; font-size: .85rem}}"
        for selector, words in _STREAMLITS_WORDS.items()
    )


def _choose(code: str) -> None:
    _store(code)
    briefing = state.current().briefing
    if briefing.language:  # an older project has a language of its own, which must follow
        state.change(briefing=briefing.but(language=code))
    address.write(_PARAMETER, code)


def _store(code: str) -> None:
    """Make `code` the session's language. No widget may have been drawn yet in this run."""
    if st.session_state.get(_SESSION_KEY, code) != code:
        # The browser holds a list's choice as its label, and would send back a label that no
        # longer exists. Assigning the choice again makes Streamlit send the new one.
        for key, value in st.session_state.to_dict().items():
            if _is_choice(value):
                st.session_state[key] = value
    st.session_state[_SESSION_KEY] = code


def _is_choice(value: object) -> bool:
    """Return whether `value` could be what was chosen from a list.

    The values of buttons, uploads and charts may not be assigned. Empty text is left alone too,
    because its box may be in a form and hold words that have not been sent yet.
    """
    if isinstance(value, list | tuple):
        return bool(value) and all(map(_is_choice, value))
    return isinstance(value, str | int | float) and not isinstance(value, bool) and value != ""


def _current() -> str:
    return st.session_state.get(_SESSION_KEY, "en")


def _browser_language() -> str:
    """Return the first of the browser's languages that is supported, or else English."""
    tags = [st.context.locale or "", *st.context.headers.get("Accept-Language", "").split(",")]
    return next(filter(None, map(_supported, tags)), "en")


def _supported(tag: str) -> str:
    """Return the code in a language tag, as ``id`` in ``id-ID``, or "" if it is not supported."""
    code = re.split("[-_;]", tag.strip().lower())[0]
    return code if code in LANGUAGES else ""


i18n.follow(_current)
