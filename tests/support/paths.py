"""Where the tests find their data."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
REFERENCE_DATA = ROOT / "tests" / "reference"
SHARED = ROOT.parent / "shared"  # agencies' own files, which the project may not contain
