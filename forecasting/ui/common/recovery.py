"""Getting the project and its undo history back after a refresh or a dropped connection.

Each browser session saves under a fresh random token, and its tab names that token in a cookie.
A new session reads the cookie and starts from a copy. The address holds nothing, so it can be
shared; and since no session writes under a token that it was handed, tabs never overwrite each
other.
"""

import logging
import sqlite3
from dataclasses import dataclass, field

import streamlit as st

from forecasting.i18n import _
from forecasting.project.history import UndoHistory
from forecasting.project.recovery import RecoveryCopies, default_folder, is_token, new_token

COOKIE = "eigencast_recovery"
_VISIT = "visit"
_SUPERSEDED_AGE = 0.5  # so that copies left behind by refreshes are the first to be dropped

# Tabs share one cookie, so each claims it when it is used or about to reload. If a session was
# started from another tab's token all the same, as when two reconnect at once, the tab reloads.
# Streamlit leaves a reconnected page asleep, where the next edit or download would be lost on a
# session that knows nothing of it. So a hidden button wakes it.
_SCRIPT = """<span id="eigencast-recovery"></span>
<style>.stElementContainer:has(#eigencast-recovery), .st-key-reconnect {display: none}</style>
<script>(() => {
  const token = "TOKEN", inherited = "INHERITED";
  const claim = () => {
    const secure = location.protocol === "https:" ? "; Secure" : "";
    document.cookie = `COOKIE=${sessionStorage.COOKIE}; Path=/; SameSite=Strict${secure}`;
  };
  const mine = sessionStorage.COOKIE, tries = Number(sessionStorage.COOKIE_tries || 0);
  const retry = mine && inherited && ![token, inherited].includes(mine) && 3 > tries;
  sessionStorage.COOKIE_tries = retry ? tries + 1 : 0;
  if (!retry) sessionStorage.COOKIE = token;
  claim();
  if (retry) location.reload();
  if (!window.eigencastClaims) {
    window.eigencastClaims = true;
    for (const name of ["focus", "pointerdown", "beforeunload"]) addEventListener(name, claim);
    const app = document.querySelector(".stApp");
    new MutationObserver(() => {
      if (app.dataset.testConnectionState === "CONNECTED")
        setTimeout(() => document.querySelector(".st-key-reconnect button")?.click(), 300);
    }).observe(app, {attributeFilter: ["data-test-connection-state"]});
  }
})()</script>""".replace("COOKIE", COOKIE)


@dataclass
class Visit:
    """One browser session, with its undo history and the recovery copy of that."""

    inherited: str  # the token that the browser came with
    token: str = field(default_factory=new_token)
    history: UndoHistory | None = None
    has_copy: bool = False  # False until there is something to lose
    is_safe: bool = True

    def restore(self) -> UndoHistory | None:
        """Take over the history that this browser had before, if there is one."""
        if not self.inherited:
            return None
        copies = RecoveryCopies(default_folder())
        if history := copies.read(self.inherited):
            self.keep(history)
            copies.touch(self.inherited, _SUPERSEDED_AGE)
        return history

    def keep(self, history: UndoHistory) -> None:
        """Hold `history` and write its copy. If that fails the work goes on, with a warning."""
        self.history, self.has_copy = history, True
        try:
            RecoveryCopies(default_folder()).write(self.token, history)
            self.is_safe = True
        except (OSError, RuntimeError, sqlite3.Error):
            logging.getLogger("eigencast").warning("No recovery copy was written", exc_info=True)
            self.is_safe = False


def visit() -> Visit:
    if _VISIT not in st.session_state:
        cookie = st.context.cookies.get(COOKIE, "")
        st.session_state[_VISIT] = Visit(cookie if is_token(cookie) else "")
    return st.session_state[_VISIT]


def attach(history: UndoHistory) -> None:
    """Give the browser its token, and renew the recovery copy. Every page calls this once."""
    this = visit()
    if this.has_copy and this.is_safe and not RecoveryCopies(default_folder()).touch(this.token):
        this.keep(history)
    script = _SCRIPT.replace("TOKEN", this.token).replace("INHERITED", this.inherited)
    st.html(script, unsafe_allow_javascript=True)
    st.button(_("Reconnect"), key="reconnect")
    if not this.is_safe:
        st.warning(_("No recovery copy could be kept. Save the project before you refresh."))
