"""Shortens a good schedule by force, and then repairs the constraints that this has broken.

Most schedules near a good one have the same makespan, so the makespan cannot guide a search among
them. The overloads of a schedule that is one period too short can. `draft` holds such a schedule,
`pricing` finds its moves, `repair` chooses among them, and `search` is the entry.
"""
