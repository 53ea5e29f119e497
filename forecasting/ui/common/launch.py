"""Running Streamlit in this process."""

import runpy
import sys
from pathlib import Path


def launch(script: Path, flags: list[str]) -> None:
    """Run ``python -m streamlit run script flags``, which serves until it is interrupted.

    The settings in the ``.streamlit`` folder beside `script` apply.
    """
    sys.argv = ["streamlit", "run", str(script), *flags]
    runpy.run_module("streamlit", run_name="__main__")
