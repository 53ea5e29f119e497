"""Charts as PNG or SVG pictures, drawn by Matplotlib for print."""

from forecasting.reports.pictures.canvas import PRINT_WIDTH, picture

__all__ = ["PRINT_WIDTH", "picture"]
