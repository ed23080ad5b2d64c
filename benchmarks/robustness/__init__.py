"""Compares `auto` with optima and with longer runs, on each shape of each generator."""
