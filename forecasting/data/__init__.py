"""Reading files into tables, and describing a series: its calendar, quantity, gaps and shocks."""
