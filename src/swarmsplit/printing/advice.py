"""What ``plan`` says beside the teams. Each function gives one piece, which may be empty."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from swarmsplit.allocation.advice.baselines import baselines
from swarmsplit.allocation.advice.moves import moves, unchanged
from swarmsplit.allocation.advice.next_gains import Gain, Stop, growth, log_share, next_gains
from swarmsplit.allocation.mixed.solver import Solution, solve_mixed
from swarmsplit.errors import InputError
from swarmsplit.files.wording import count, listed
from swarmsplit.mission.planning import Earlier
from swarmsplit.printing.numbers import figure, log_of, percent
from swarmsplit.printing.teams import MAX_ROWS
from swarmsplit.printing.text import TextTable

if TYPE_CHECKING:
    from swarmsplit.mission.uncertainty import Uncertainty

_LARGEST_CHANCE = 1.05  # A curve that was fitted to chances may overshoot a little.
_RULES = {
    "equal": "An equal split",
    "difficulty": "A split by difficulty",
    "ignoring_types": "Ignoring types",
}


class Advice(NamedTuple):
    document: dict[str, Any]
    """Its keys in the JSON."""
    text: Sequence[str | TextTable] = ()


def on_next_gains(plan: Solution) -> Advice:
    """The table of teams prints them."""
    types = plan.problem.types

    def step(gain: Gain | Stop) -> dict[str, object]:
        if isinstance(gain, Stop):
            return {"stop": gain.value}
        kind = types[0] if len(types) == 1 else gain.type
        return _gain(gain.robots, log_share(plan, gain.log)) | {"type": kind or None}

    return Advice({"next": _by_task(plan, [*map(step, next_gains(plan))])})


def on_baselines(plan: Solution) -> Advice:
    rivals, text = baselines(plan), []
    costs = ", counting epsilon" * bool(plan.problem.base.epsilon)
    for rule, rival in rivals.items():
        outcome, lead = figure(rival.score[1]), plan.advantage(rival)
        if (rival.teams == plan.teams).all():
            outcome = "the same teams"
        elif lead <= 0:
            outcome += f": no measurable difference{costs}"
        elif lead < math.inf:
            outcome += f": the plan is {percent(math.log(lead))} better{costs}"
        text.append(f"{_RULES[rule]} gives {outcome}.")
    return Advice({"baselines": {rule: _rival(plan, r) for rule, r in rivals.items()}}, text)


def on_growth(plan: Solution) -> Advice:
    """What one more robot of each type would add. Without types, two are tried if one is idle."""
    found: dict[str, Any] = {"growth_by_type": {}}
    text, names = [], plan.problem.base.curves.names
    for kind, name in enumerate(plan.problem.types):
        grown, share = growth(plan, kind, 1 if name else 2)
        more = int(grown.fleet.sum() - plan.fleet.sum())
        changed = np.flatnonzero((grown.teams != plan.teams).any(axis=1)).tolist()
        if name:
            teams = {names[task]: grown.totals.teams_by_type[names[task]] for task in changed}
            gain = grown.advantage(plan, net=False)
            found["growth_by_type"][name] = {"gain": gain, "gap": grown.gap, "teams_by_type": teams}
            where = listed(teams, "and") if len(teams) <= 4 else count(len(teams), "team")
            who, how = f"One more {name}", f", by changing {where}"
        else:
            sizes = {names[task]: grown.totals.teams[task] for task in changed}
            found["growth"] = None if share is None else _gain(more, share) | {"teams": sizes}
            steps = (
                f"{names[t]} goes from {plan.sizes[t]:,} to {grown.sizes[t]:,}" for t in changed
            )
            who = "One more robot" + " would stay idle; two more" * (more > 1)
            who, how = (
                "One or two more robots" if share is None else who,
                f": {listed(steps, 'and')}",
            )
        about = "about " * bool(grown.gap or plan.gap)
        if share is None:
            amount = f"too little to pay for {_costs(plan)}" if _costs(plan) else f"{about}nothing"
            text.append(f"{who} would add {amount}.")
        elif math.isfinite(share) and plan.score[1] > -math.inf:
            text.append(f"{who} would add {about}{percent(share)}{how}.")
        else:
            text.append(f"{who} would give a better plan{how}.")
    return Advice(found, text)


def on_moves(plan: Solution, earlier: Earlier | None, *, with_gain: bool = True) -> Advice:
    if not earlier:
        return Advice({"moves": []})
    made, old = list(moves(earlier, plan)), unchanged(plan)
    listing = [
        {"type": move.type or None, "from": move.source, "to": move.target, "robots": move.robots}
        for move in made
    ]
    document = {"moves": listing, "previous": old and _rival(plan, old)}
    if not made:
        return Advice(document, ["\nNo robot moves: the earlier teams are kept."])
    typed, idle = any(plan.problem.types), "(no task)"
    rows = [
        (move.source or idle, move.target or idle, *[move.type] * typed, f"{move.robots:,}")
        for move in made[:MAX_ROWS]
    ]
    rows += [("see --json", "for the rest")] * (len(made) > MAX_ROWS)
    table = TextTable(("From", "To", *["Type"] * typed, "Robots"), rows, ["To", "Type"])
    if not with_gain:
        return Advice(document, ["", table])
    effect = "The earlier teams are no longer possible. Those who left the fleet have no task."
    if old:
        lead, after = plan.advantage(old), f" after {_costs(plan)}" * bool(_costs(plan))
        gain = f", a gain of {percent(math.log(lead))}{after}" if 0 < lead < math.inf else ""
        effect = (
            f"Moving {count(sum(move.robots for move in made), 'robot')} takes the performance "
            f"from {figure(old.score[1])} to {figure(plan.score[1])}{gain}."
        )
    return Advice(document, ["", table, effect])


def on_uncertainty(plan: Solution, found: "Uncertainty") -> Advice:
    names, (task, robots) = plan.problem.base.curves.names, found.measure_next
    low, high = (figure(log_of(end)) for end in found.performance)
    exact = [names[task] for task in found.exact]
    document = {
        "teams": _by_task(plan, found.teams),
        "performance": found.performance,
        "measure_next": {"task": names[task], "robots": robots},
        "taken_as_exact": exact,
    }
    text = [
        f"\nGiven the noise in the data, these teams achieve {low} to {high} (95% range).",
        f"The most useful next measurement is {names[task]} with {count(robots, 'robot')}.",
    ]
    text += [f"These tasks' curves were taken as exact: {listed(exact, 'and')}."] if exact else []
    text += ["The skills were taken as exact."] * (len(plan.problem.types) > 1)
    return Advice({"uncertainty": document}, text)


def on_objective(plan: Solution) -> Advice:
    """What ``sum`` would do, if a product is taken of curves that are not probabilities."""
    base = plan.problem.base
    if len(plan.teams) < 2 or plan.expected.max() <= _LARGEST_CHANCE:
        return Advice({})
    # ε and the cost of a move are shares here, and would be amounts there.
    summed = replace(plan.problem, base=replace(base, objective="sum", epsilon=0.0), previous=None)
    try:
        best = solve_mixed(summed, plan.fleet - plan.idle * bool(base.epsilon), plan.teams)
    except InputError:  # It is beyond the limits of dynamic programming.
        return Advice({})
    teams, ours = _by_task(plan, best.totals.teams), replace(plan, problem=summed).score[0]
    verdict = f"Their sum is {figure(best.score[1])}, and no plan has a higher one."
    if ours < best.score[0] * (1 - 1e-12):
        sizes = listed((f"{name} {size:,}" for name, size in teams.items()), "and")
        verdict = (
            f"With 'objective: sum', the teams would be {sizes}, for a sum of "
            f"{figure(best.score[1])}. This plan's sum is {1 - ours / best.score[0]:.1%} lower."
        )
    doubt = "\nThese curves are not probabilities, so their product may not be what you want."
    document = {"teams": teams, "performance": best.score[0], "sum_of_this_plan": ours}
    return Advice({"with_sum": document}, [doubt, verdict])


def _by_task(plan: Solution, values: Sequence[object]) -> dict[str, object]:
    return dict(zip(plan.problem.base.curves.names, values, strict=True))


def _costs(plan: Solution) -> str:
    costs = {"move_cost": plan.problem.entry_cost, "epsilon": plan.problem.base.epsilon}
    return " and ".join(name for name, cost in costs.items() if cost)


def _gain(robots: int, log: float) -> dict[str, object]:
    return {"robots": robots, "gain": math.exp(log) if log < 700 else math.inf, "log_gain": log}


def _rival(plan: Solution, rival: Solution) -> dict[str, object]:
    return {
        "teams": _by_task(plan, rival.totals.teams),
        "teams_by_type": rival.totals.teams_by_type,
        "performance": rival.score[0],
        "log_performance": rival.score[1],
        "advantage": plan.advantage(rival),
    }
