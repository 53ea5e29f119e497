"""Holidays and other effects of the calendar: taken out before a fit, and put back after."""
