"""What the releases (commits 3aaeb88 and fffac95) promised, used as a program or bookmark would.

A failure here means that the change breaks someone's program, link or saved project. Mend the
change, not the test. Only `internals.py` knows internal names, and it follows them when they move.
"""
