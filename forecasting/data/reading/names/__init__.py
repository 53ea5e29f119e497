"""What each series is called, and where it stands in the tree of headings."""
