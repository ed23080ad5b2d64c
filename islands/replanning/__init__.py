"""Replanning from a user's plan: its frozen past, and the schedule that moves least from it."""
