"""A lower bound on a plant, and on any plant that holds a given design, by pricing its budgets."""

from collections.abc import Sequence

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[np.float64]
_SWEEPS = 4
_HALVINGS = 20


def design_floors(
    objectives: Array, shares: Sequence[Array], starts: npt.NDArray[np.intp]
) -> Array:
    """For each design, a total that no plant with it can beat; infinite if it fits in none.

    `shares` gives each design's use of each budget, over its limit. Each service's designs are
    together, from its entry in `starts`. Any prices give a true bound (Lagrangian relaxation);
    they are tuned one at a time, until the cheapest designs just meet each budget.
    """
    sizes = np.diff(starts, append=len(objectives))

    def cheapest(costs: Array) -> Array:
        return np.repeat(np.minimum.reduceat(costs, starts), sizes)

    def least_total(costs: Array) -> Array:
        """With this design for its own service, and the cheapest for each of the others."""
        least = cheapest(costs)
        return np.asarray(costs - least + least[starts].sum())

    prices, priced = [0.0] * len(shares), objectives
    for _ in range(_SWEEPS if len(shares) > 1 else 1):
        for place, share in enumerate(shares):
            others = priced - prices[place] * share
            low, high = 1e-6 * objectives.min(), 1e6 * objectives.max()
            for _ in range(_HALVINGS):
                costs = others + (price := float(np.sqrt(low * high))) * share
                use = np.minimum.reduceat(np.where(costs == cheapest(costs), share, np.inf), starts)
                low, high = (price, high) if use.sum() > 1 else (low, price)
            prices[place], priced = high, others + high * share
    floors = np.maximum(least_total(priced) - sum(prices), least_total(objectives))
    for share in shares:
        floors[least_total(share) > 1 + 1e-12] = np.inf
    return floors
