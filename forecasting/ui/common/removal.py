"""The Remove button of every list, on which a double click removes one thing."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from forecasting.core.messages import Text, msg
from forecasting.ui.common.widgets import action

_REMOVE = msg("Remove")
# Once a row has gone, another button slides under the pointer. Only the browser can tell that the
# next click belongs to the last one: it counts it as a repeat, or it comes at the same place within
# a second, which is longer than the slowest double click that Windows allows.
_DOUBLE_CLICK_GUARD = """<script>
if (!window.guardsRemoval) {
  window.guardsRemoval = true;
  let removal = null;
  const guard = (event) => {
    const isRepeat = removal
      && Math.hypot(event.clientX - removal.clientX, event.clientY - removal.clientY) < 8
      && (event.detail > 1 || event.timeStamp - removal.timeStamp < 1000);
    if (isRepeat) {
      event.preventDefault();
      event.stopImmediatePropagation();
    } else if (event.type === "click") {
      removal = event.detail && event.target.closest("[class*=st-key-remove-]") ? event : null;
    }
  };
  for (const type of ["pointerdown", "mousedown", "pointerup", "mouseup", "click"]) {
    window.addEventListener(type, guard, true);
  }
}
</script>"""


def guard_double_clicks() -> None:
    """Make the browser ignore the second half of a double click on any `remove_button`."""
    st.html(_DOUBLE_CLICK_GUARD, unsafe_allow_javascript=True)


def remove_button(
    remove: Callable[[], object], key: str, label: Text = _REMOVE, **options: Any
) -> None:
    """Draw a button that calls `remove` once, however often it is clicked before a redraw.

    Args:
        key: Names the thing that is removed, not just its place in a list, so that a late click
            cannot reach the thing that has taken that place.
    """
    pending = [remove]
    action(label, lambda: pending and pending.pop()(), f"remove:{key}", **options)
