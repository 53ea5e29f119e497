"""Keeping a page's choices and open sections while all its labels change language."""

import streamlit as st

# Streamlit closes a section, and leaves a tab that only the browser knows of, when its label
# changes. So a click on the switch notes what is open, and opens it again after the redraw.
SCRIPT = """
if (!window.eigencastReopens) {
  window.eigencastReopens = true;
  const all = query => [...document.querySelectorAll(`[data-testid=stMain] ${query}`)];
  const parts = () => all(":is([role=tab], details > summary)");
  const isOpen = part => part.ariaSelected === "true" || part.parentElement.open === true;
  addEventListener("click", event => {
    if (!event.target.closest?.(".st-key-brand button")) return;
    const before = parts().map(isOpen), app = document.querySelector(".stApp");
    const watcher = new MutationObserver(() => {
      if (app.dataset.testScriptState !== "notRunning") return;
      watcher.disconnect();
      setTimeout(() => {
        if (parts().length === before.length)
          parts().forEach((part, place) => before[place] && !isOpen(part) && part.click());
      }, 100);
    });
    window.eigencastWatcher?.disconnect();
    window.eigencastWatcher = watcher;
    watcher.observe(app, {attributeFilter: ["data-test-script-state"]});
    setTimeout(() => app.dataset.testScriptState === "notRunning" && watcher.disconnect(), 1000);
  }, true);
}"""


def resend_choices() -> None:
    """Call before any widget is drawn.

    The browser holds a list's choice as its label, and would send back one that no longer exists.
    Setting the choice again makes Streamlit send the new label.
    """
    for key, value in st.session_state.to_dict().items():
        if _is_choice(value):
            st.session_state[key] = value


def _is_choice(value: object) -> bool:
    """Not the value of a button, an upload or a chart, which may not be set.

    Nor an empty text: its box may be in a form, and hold words that have not been sent yet.
    """
    if isinstance(value, list | tuple):
        return bool(value) and all(map(_is_choice, value))
    return isinstance(value, str | int | float) and not isinstance(value, bool) and value != ""
