"""Schedules that beat a listed best known value. `index.csv` names each, and how to check it."""
