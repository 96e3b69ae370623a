"""The single-binary-set MILP: one binary for each surviving design, and exactly one chosen."""

from collections.abc import Sequence

import pulp

from hxpipe.errors import HxpipeError
from hxpipe.milp.solver import binary, exactly_one, is_chosen, solve


def select(services: Sequence[int], ranks: Sequence[int]) -> dict[int, int]:
    """The row chosen for each service, from one block model of them all.

    The costs are ranks under the tie rule, not objectives: solvers cannot tell costs 1e-10
    apart, and break exact ties as they please. The trim has already decided feasibility.
    """
    if not services:
        return {}
    problem = pulp.LpProblem("selection")
    choices = [binary(problem, f"y{row}") for row in range(len(ranks))]
    problem.setObjective(pulp.LpAffineExpression(zip(choices, ranks, strict=True)))
    blocks: dict[int, list[pulp.LpVariable]] = {}
    for service, choice in zip(services, choices, strict=True):
        blocks.setdefault(service, []).append(choice)
    for service, block in blocks.items():
        problem.addConstraint(exactly_one(block, f"one{service}"))
    is_proven = solve(problem).status == "optimal"
    chosen = {services[row]: row for row, choice in enumerate(choices) if is_chosen(choice)}
    if not is_proven or len(chosen) != len(blocks) or any(ranks[r] != 1 for r in chosen.values()):
        raise HxpipeError("the MILP's choice differs from the ranking, so no design is reported")
    return chosen
