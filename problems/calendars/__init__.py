"""Converts between dates and working time, in which all problems count."""
