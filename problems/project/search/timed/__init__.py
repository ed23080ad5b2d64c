"""The search of projects with lags, limits, work that has begun, or capacities that change.

A plain project looks the same at any time and in both directions, which its own search relies on.
"""
