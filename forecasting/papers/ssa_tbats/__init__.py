"""SSA-TBATS on Indonesia's exports."""
