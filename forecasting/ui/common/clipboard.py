"""Copy buttons that work on a server with no HTTPS, such as a classroom's."""

import streamlit as st

# Streamlit's buttons call `navigator.clipboard`, which a browser offers only on HTTPS or localhost.
# The older copy command works everywhere. Safari runs it only while some text is selected.
_SCRIPT = """<script>
navigator.clipboard ??= {
  async writeText(text) {
    const fill = (event) => {
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
    };
    getSelection().selectAllChildren(document.body);
    addEventListener("copy", fill);
    const isCopied = document.execCommand("copy");
    removeEventListener("copy", fill);
    getSelection().removeAllRanges();
    if (!isCopied) throw new Error("The browser refused to copy.");
  },
};
</script>"""


def enable_copying() -> None:
    """Give the page a clipboard if the browser withholds its own. Every page calls this once."""
    st.html(_SCRIPT, unsafe_allow_javascript=True)
