"""Say what would make an infeasible service feasible, and what a feasible one's limits cost.

Every remedy is the outcome of a search with the change made, so following it gives its design.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from hxpipe.engine.funnel import funnel
from hxpipe.engine.goals import Least
from hxpipe.engine.search import search
from hxpipe.models.axes import ARRANGEMENTS
from hxpipe.study.describe import Choice, figures_of, limits_of
from hxpipe.study.figures import Figures, Pick, read_picks
from hxpipe.study.limits import (
    Limit,
    all_loosened,
    change_for,
    loosened,
    movable_limits,
    moved_columns,
)
from hxpipe.study.optimum import best_within, in_batches
from hxpipe.study.results import Result
from hxpipe.study.tasks import Job, Task
from hxpipe.study.wording import infeasible_message

MOST_UNITS_SUGGESTED = 8
_NEAR_MISS_FACTORS = (1.25, 2, 8, 1e3, math.inf)


@dataclass(frozen=True)
class _Trial:
    """A job that differs from the service's own by one change."""

    task: Task
    original: Job
    changed: Job
    remedy: Figures
    limit: Limit | None = None


def _least_overshoots(jobs: Sequence[Job]) -> list[float]:
    """For loosened jobs: the least factor by which a feasible design breaks the stated limits."""

    def measure(batch: list[Job]) -> list[float]:
        space, moved = batch[0].setup.space(), moved_columns(batch[0])
        # A variant that has none of these limits is as infeasible as it was.
        variants = [
            number
            for number, plan in enumerate(space.plans)
            if any(check.low in moved or check.high in moved for check in plan.checks)
        ]
        goal, rows = Least(len(batch)), [job.row for job in batch]
        search(space, rows, lambda plan: plan.overshoot(moved), goal, variants=variants)
        return [float(value) for value in goal.values]

    return in_batches(jobs, measure, also_alike=moved_columns)


def _limit_trial(task: Task, job: Job, limit: Limit, factor: float) -> _Trial:
    changed, column = loosened(job, [limit], factor, neatly=True), limit.columns[0]
    remedy = {
        "key": limit.key,
        "direction": "raise" if limit.is_max else "lower",
        "kind": limit.kind,
        "stated": limit.as_typed(job.row[column]),
        "needed": limit.as_typed(changed.row[column]),
        "change": change_for(task, limit, changed.row),
    }
    return _Trial(task, job, changed, remedy, limit)


def _rule_trials(task: Task, job: Job) -> list[_Trial]:
    trials = []
    for name, _ in job.setup.user_rules:
        others = tuple(rule for rule in job.setup.user_rules if rule[0] != name)
        remedy = {"rule": name, "key": f"rules.{name}", "change": {"rules": {name: "true"}}}
        trials.append(
            _Trial(task, job, replace(job, setup=replace(job.setup, user_rules=others)), remedy)
        )
    return trials


def _structure_trials(task: Task, job: Job, both: bool) -> list[_Trial]:
    """The other allocation, and more units; or, as a last resort, the two together."""
    axes, changes = job.setup.axes, list[dict[str, Any]]()
    if len(axes["tube_side"]) == 1:
        changes.append({"tube_side": ("hot" if axes["tube_side"] == ("cold",) else "cold",)})
    if "units" in axes:
        counts = (float(count) for count in range(2, MOST_UNITS_SUGGESTED + 1))
        changes.append({"units": tuple(counts), "arrangement": ARRANGEMENTS})
    if both:
        changes = [changes[0] | changes[1]] if len(changes) == 2 else []
    return [
        _Trial(task, job, replace(job, setup=job.setup.searching(**change)), {"axes": list(change)})
        for change in changes
    ]


def _fewest_units(trial: _Trial) -> list[_Trial]:
    """The trial once for each number of units, since a user would add as few as possible."""
    setup = trial.changed.setup
    if "units" not in trial.remedy["axes"]:
        return [trial]
    return [
        replace(trial, changed=replace(trial.changed, setup=setup.searching(units=(units,))))
        for units in setup.axes["units"]
    ]


def _structures_that_work(trials: Sequence[_Trial]) -> list[tuple[_Trial, Figures]]:
    waiting, found = [_fewest_units(trial) for trial in trials], []
    while waiting:
        met = _remedies([ladder[0] for ladder in waiting])
        found += met
        solved = [id(trial) for trial, _ in met]
        waiting = [ladder[1:] for ladder in waiting if id(ladder[0]) not in solved and ladder[1:]]
    for _, remedy in found:
        axes, design = remedy.pop("axes"), remedy["design"]
        change = {"search": {axis: [design[axis]] for axis in axes if axis != "tube_side"}}
        change = change if "units" in axes else {}
        side = {"tube_side": design["tube_side"]} if "tube_side" in axes else {}
        remedy |= {
            "rule": None,
            "key": "search.units" if change else "tube_side",
            "change": change | side,
        }
    return found


def _remedies(
    trials: Sequence[_Trial], cutoffs: Sequence[float] | None = None
) -> list[tuple[_Trial, Figures]]:
    """The trials that give a design, each with its remedy completed by that design."""
    optima = best_within([trial.changed for trial in trials], cutoffs)
    met = [(trial, best.picks[0]) for trial, best in zip(trials, optima, strict=True) if best.picks]
    found = []
    for (trial, pick), design in zip(met, figures_of([pick for _, pick in met]), strict=True):
        remedy = {"model": pick.job.setup.model_name, **trial.remedy, "design": design}
        if trial.limit:
            checks = pick.job.setup.space().plans[pick.variant].checks
            rules = (c.rule.name for c in checks if {c.low, c.high} & set(trial.limit.columns))
            remedy["rule"] = next(rules, trial.limit.key)
        found.append((trial, remedy))
    return found


def _single_remedies(tasks: Sequence[Task]) -> list[tuple[_Trial, Figures]]:
    jobs = [(task, job) for task in tasks for job in task.jobs]
    moves = [(task, job, limit) for task, job in jobs for limit in movable_limits(job)]
    factors = _least_overshoots([loosened(job, [limit], math.inf) for _, job, limit in moves])
    smallest_first = sorted(zip(factors, moves, strict=True), key=lambda pair: pair[0])
    trials = [_limit_trial(*move, factor) for factor, move in smallest_first if factor < math.inf]
    return _remedies(trials + [trial for pair in jobs for trial in _rule_trials(*pair)])


def _nearest_misses(tasks: Sequence[Task]) -> dict[Task, Figures]:
    """The best of the designs whose worst overshoot of any limit is least."""
    waiting = [(task, job) for task in tasks for job in task.jobs]
    nearest: dict[Task, tuple[float, Job, Job]] = {}
    # Widening by steps keeps the trims at work, where opening every limit at once would not.
    for width in _NEAR_MISS_FACTORS:
        factors = _least_overshoots([all_loosened(job, width) for _, job in waiting])
        for (task, job), factor in zip(waiting, factors, strict=True):
            if factor < nearest.get(task, (math.inf,))[0]:
                nearest[task] = factor, job, all_loosened(job, factor)
        waiting = [entry for entry in waiting if entry[0] not in nearest]
    optima = best_within([looser for _, _, looser in nearest.values()])
    choices = [
        Choice(task, replace(best.picks[0], job=nearest[task][1]))
        for task, best in zip(nearest, optima, strict=True)
        if best.picks
    ]
    designs = figures_of([choice.pick for choice in choices])
    return {
        choice.task: {
            "model": choice.pick.job.setup.model_name,
            "design": design,
            "breaks": [limit for limit in limits if not limit["passes"]],
        }
        for choice, design, limits in zip(choices, designs, limits_of(choices), strict=True)
    }


def _dead_end(job: Job) -> str:
    """The rule that removes the last candidate even with every limit open."""
    steps = funnel(job.setup.space(), all_loosened(job, math.inf).row)
    emptied = next((step for step, remaining in steps.items() if not remaining), "excess_area")
    defining = " and ".join(job.setup.model.defining_rules)
    return defining if emptied == "start" else emptied.removesuffix("_min").removesuffix("_max")


def advise(tasks: Sequence[Task], results: Sequence[Result], wanted: bool) -> None:
    """Give each infeasible result its `message` and, if wanted, its `remedies`."""
    by_task = dict(zip(tasks, results, strict=True))
    if wanted and tasks:
        for result in results:
            result["remedies"] = []
        for trial, remedy in _single_remedies(tasks):
            by_task[trial.task]["remedies"].append(remedy)
        stuck = [task for task in tasks if not by_task[task]["remedies"]]
        misses = _nearest_misses(stuck)
        for task in stuck:
            by_task[task]["nearest_miss"] = misses.get(task)
            if task not in misses:
                by_task[task]["dead_end"] = _dead_end(task.jobs[0])
        for both in (False, True):
            open_tasks = [task for task in tasks if not (both and by_task[task]["remedies"])]
            trials = [
                t
                for task in open_tasks
                for j in task.jobs
                for t in _structure_trials(task, j, both)
            ]
            for trial, remedy in _structures_that_work(trials):
                by_task[trial.task]["remedies"].append(remedy)
    for result in results:
        result["message"] = infeasible_message(result)


def binding_limits(choice: Choice, objective: float) -> list[Figures]:
    """The limits without which a better design would win, by what each costs."""
    task, job = choice.task, choice.pick.job
    limits, better = movable_limits(job), objective * (1 - 1e-6)
    opened = [loosened(job, [limit], math.inf) for limit in limits]
    trials, small_steps = [], []
    for limit, best in zip(limits, best_within(opened, [better] * len(opened)), strict=True):
        if best.picks:
            trials.append(_limit_trial(task, job, limit, _overshoot(best.picks[0], limit)))
            small_steps.append(loosened(job, [limit], limit.tenth_looser(job.row)))
    stepped = best_within(small_steps, [better] * len(small_steps))
    for trial, best in zip(trials, stepped, strict=True):
        trial.remedy["saving_at_10_pct"] = max(0.0, objective - best.objective)
    trials += _rule_trials(task, job)
    binding = [remedy for _, remedy in _remedies(trials, [better] * len(trials))]
    for remedy in binding:
        remedy["saving"] = objective - remedy["design"][job.objective]
    return sorted(binding, key=lambda remedy: -remedy["saving"])


def _overshoot(pick: Pick, limit: Limit) -> float:
    (factor,) = read_picks([pick], lambda t, _: t[t.batch.plan.overshoot(limit.columns).value])
    return float(factor)
