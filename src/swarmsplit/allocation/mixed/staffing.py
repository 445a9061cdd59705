"""Who can fill the seats, if some types are barred from some tasks: a maximum flow."""

import numpy as np
import scipy

from swarmsplit.allocation.mixed.problem import MixedProblem
from swarmsplit.curves.curve import Ints
from swarmsplit.errors import InputError
from swarmsplit.files.wording import count, listed, quoted

_MOST_SEATS = 2**31 - 1  # SciPy's flows have 32 bits.


class ShortageError(InputError):
    """Some tasks need more robots than may work on them."""


def fill(allowed: np.ndarray, seats: Ints, fleet: Ints) -> Ints:
    """Return teams that fill as many of each task's ``seats`` as can be filled at once."""
    if (total := int(seats.sum())) > _MOST_SEATS:
        raise InputError(f"the tasks need {total:,} robots; the limit is {_MOST_SEATS:,}")
    tasks, types = allowed.shape
    task, kind = np.nonzero(allowed)
    source, sink = tasks + types, tasks + types + 1
    tails = np.concatenate([np.full(tasks, source), task, tasks + np.arange(types)])
    heads = np.concatenate([np.arange(tasks), tasks + kind, np.full(types, sink)])
    room = np.concatenate([seats, seats[task], np.minimum(fleet, total)])
    edges = room.astype(np.int32), (tails.astype(np.int32), heads.astype(np.int32))
    graph = scipy.sparse.csr_matrix(edges, shape=(sink + 1, sink + 1))
    flow = scipy.sparse.csgraph.maximum_flow(graph, source, sink).flow
    return flow[:tasks, tasks:source].toarray().astype(np.int64)


def can_fill(allowed: np.ndarray, seats: Ints, fleet: Ints) -> bool:
    """Whether all ``seats`` can be filled."""
    if (needed := seats.sum()) > fleet.sum():
        return False
    return bool(allowed.all() or fill(allowed, seats, fleet).sum() == needed)


def smallest_teams(problem: MixedProblem, fleet: Ints) -> Ints:
    """Return teams of ``min_robots``, or name the tasks and the types that are in conflict."""
    low, allowed = problem.base.low, problem.allowed
    teams = fill(allowed, low, fleet)
    short = np.flatnonzero(teams.sum(axis=1) < low)
    if not len(short):
        return teams
    # The tasks that hold robots which a short one could use are short too (Hall's theorem).
    tasks, before = short[:1], 0
    while len(tasks) > before:
        types, before = allowed[tasks].any(axis=0), len(tasks)
        tasks = np.union1d(tasks, np.flatnonzero(teams[:, types].any(axis=1)))
    labels = listed((problem.base.curves.label(task) for task in tasks), "and")
    needed, have = int(low[tasks].sum()), int(fleet[types].sum())
    need = f"{labels} need{'s' * (len(tasks) == 1)} at least {count(needed, 'robot')}"
    if not types.any():
        raise ShortageError(f"{need}, but bars every type; give one a skill above 0")
    names = listed((quoted(problem.types[kind]) for kind in np.flatnonzero(types)), "and")
    who = "" if types.all() else f"only {names} may work there, and of those "
    raise ShortageError(
        f"too few robots: {need}, but {who}the fleet has {have:,}; add {needed - have:,}, "
        f"lower min_robots{', or allow another type' * (not types.all())}"
    )


def deal(problem: MixedProblem, sizes: Ints, fleet: Ints) -> Ints:
    """Return teams of up to these sizes, each a cross-section of the robots that it allows."""
    allowed = problem.allowed
    if len(fleet) == 1 and allowed.all():
        return sizes[:, None]
    is_open = allowed[:, fleet > 0].all()
    teams = np.zeros(allowed.shape, np.int64) if is_open else smallest_teams(problem, fleet)
    left = fleet - teams.sum(axis=0)
    for task in np.argsort(allowed @ fleet, kind="stable"):  # Those with little choice go first.
        offered = (left * allowed[task]).tolist()
        wanted, total = min(int(sizes[task] - teams[task].sum()), sum(offered)), sum(offered) or 1
        shares, rests = np.array([divmod(wanted * robots, total) for robots in offered]).T
        shares[np.argsort(-rests, kind="stable")[: wanted - shares.sum()]] += 1
        teams[task] += shares
        left -= shares
    return teams
