"""``python -m forecasting.cli``, for when the ``eigencast`` command is not on the path."""

from forecasting.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
