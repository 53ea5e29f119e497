"""Running Streamlit in this process."""

from pathlib import Path

from streamlit.web import cli


def launch(script: Path, flags: list[str]) -> None:
    """Serve `script` until interrupted. The settings beside it in ``.streamlit`` apply."""
    cli.main(["run", str(script), *flags], prog_name="eigencast", standalone_mode=False)
