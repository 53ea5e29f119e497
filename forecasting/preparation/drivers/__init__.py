"""Other series that help to explain one: their values, and their effects on it."""
