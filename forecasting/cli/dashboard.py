"""Starting the dashboard."""

import argparse
import os
import socket

from forecasting.core.errors import InputError
from forecasting.core.paths import SITE


def run(options: argparse.Namespace) -> None:
    """Serve on this machine alone, unless STREAMLIT_SERVER_ADDRESS says otherwise."""
    address = os.environ.get("STREAMLIT_SERVER_ADDRESS", "127.0.0.1")
    flags = [f"--server.address={address}", "--browser.gatherUsageStats=false"]
    if options.port:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", options.port)) == 0:
                raise InputError(
                    "Port {port} is in use. Choose another with --port.", port=options.port
                )
        flags.append(f"--server.port={options.port}")

    from forecasting.ui.common.launch import launch

    launch(SITE / "app.py", flags)
