"""Users' own problems: what they write, and how it is fitted to the protocol."""
