"""The lesson on fooling yourself."""
