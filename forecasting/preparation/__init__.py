"""What is done to a series before a method sees it, and how that is undone."""
