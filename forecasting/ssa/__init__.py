"""Singular Spectrum Analysis: decomposition, grouping, continuation and diagnostics."""
