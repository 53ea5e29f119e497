"""What the pages share: their frame, the visitor's project, and widgets."""
