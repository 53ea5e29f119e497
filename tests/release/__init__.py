"""What release 0.1.0 (commit 3aaeb88) promised, used as a user's program or bookmark would use it.

A failure here means that the change breaks someone's program, link or saved project. Mend the
change, not the test. Only `internals.py` knows internal names, and it follows them when they move.
"""
