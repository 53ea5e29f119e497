"""Regressions of a value on earlier ones: the ELM, the MLP and the SVR."""
