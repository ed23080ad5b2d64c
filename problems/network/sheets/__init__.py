"""Brings a planner's sheets, as they were typed or exported, to the tables of a network."""
