"""Equal piles: deal items into piles whose weights differ as little as possible."""

import numpy as np

import islands


class EqualPiles(islands.Problem):
    objective = "spread"
    bound = 0

    def __init__(self, items, piles=10):
        self.names, self.weights, self.piles = items["item"], items["weight"], range(piles)
        self.space = islands.Space(choices=[self.piles] * len(self.weights))

    def evaluate(self, genes):
        totals = [(genes == pile) @ self.weights for pile in self.piles]
        return np.ptp(totals, axis=0)

    def schedule(self, genes):
        return {"item": self.names, "weight": self.weights, "pile": genes}
