"""The five papers, repeated: one file to a paper."""

from forecasting.papers.registry import papers_table

__all__ = ["papers_table"]
