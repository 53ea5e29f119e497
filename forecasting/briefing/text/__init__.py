"""The sentences and tables of each section of a briefing."""
