"""What a column's heading says that it holds."""

import re
from functools import lru_cache

from swarmsplit.files.wording import fold


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_FILLERS = _words("n num number of no nr nb count total initial size")
_MEMBERS = _words(
    "robot robots agent agents bots drones uavs agvs amrs vehicles turtles ants population roboter"
)
_TEAMS = _words("team swarm fleet group flock colony")
_ONE = _TEAMS | {"robot", "agent"}
_RUN_TOGETHER = re.compile("(n|num|numberof)(robots|agents)|(team|swarm|fleet|group)size")
_PERHAPS_SIZES = "size team n key workers processors threads nodes users fleet swarm load"
_TRIALS = _words("trials runs attempts episodes repetitions repeats reps")
_SUCCESSES = _words("successes success correct wins hits succeeded solved")
SHARES = _words("accuracy rate ratio probability share")
_PERFORMANCES = _words("performance throughput accuracy speedup score makespan")
_MEMBER = re.compile("(robot|agent|bot|agv|amr|vehicle|drone)(_?(id|no|nr|number|name|index))?")
_MOMENTS = _words("date datetime timestamp stamp clock hour day")
RUNS = _words(
    "run runs seed seeds trial rep repeat repetition replicate replication replica iteration iter "
    "episode sample attempt round r"
)
_PERHAPS_RUNS = RUNS | _words("index id key v")  # These may stand for anything.
_AROUND_RUNS = _FILLERS | _words("random rng id idx")
_STATISTICS = {
    **dict.fromkeys(("mean", "avg", "average", "median"), "centre"),
    **dict.fromkeys(("std", "sd", "stdev", "stddev", "deviation", "dev", "sigma"), "deviation"),
    **dict.fromkeys(("se", "sem", "stderr", "err"), "error"),
    **dict.fromkeys(("count", "len", "n"), "count"),
    **dict.fromkeys(("low", "lower", "lo"), "low"),
    **dict.fromkeys(("high", "upper", "hi"), "high"),
    **dict.fromkeys(("ci", "interval", "confidence"), "interval"),
    **dict.fromkeys(("min", "max", "var", "iqr"), "other"),
}
SPREADS = "error", "deviation", "low", "high", "interval"
_TIMES = _words(
    "time times duration latency makespan delay runtime walltime elapsed seconds secs minutes "
    "hours ms steps ticks timesteps wait waiting zeit dauer"
)
_COSTS = _words("cost costs price energy error errors loss collisions failures penalty regret")
SECONDS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 60.0),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600.0),
    **dict.fromkeys(("us", "µs", "μs", "microseconds"), 1e-6),
    **{"ms": 1e-3, "milliseconds": 1e-3, "nanoseconds": 1e-9, "day": 86400.0, "days": 86400.0},
}
"""Units of time."""


def unit_of(heading: str) -> str:
    """Return ``kg`` for ``Load (kg)``. A heading that is all in brackets has no unit."""
    found = re.search(r"(?<=.)[(\[]([^()\[\]]*)[)\]]( \w+)?$", heading)
    return found[1].strip() if found else ""


def bare(heading: str) -> str:
    """Return a heading without its unit: ``team_size`` for ``Team size (robots)``."""
    return "_".join(words(heading))


@lru_cache(maxsize=2**12)
def words(heading: str) -> tuple[str, ...]:
    """Return the words of a heading, without its unit. ``a/b`` is ``a per b``."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", heading[:200])
    text = re.sub(r"(?<=.)[(\[][^)\]]*[)\]]?", " ", text).replace("/", " per ")
    joined = fold(text).replace("speed_up", "speedup").replace("standard_error", "se")
    return tuple(re.findall(r"[^\W\d_]+|\d+", joined))


def _own(heading: str) -> set[str]:
    """Return the words of a nested key's last part, which says what it is."""
    return set(words(re.sub(r"^\S+\.(?=[^\W\d]\S*$)", "", heading)))


def size_rank(heading: str) -> int | None:
    """Return 0 if it surely names a team size, more the less sure that is, and else ``None``."""
    for own in (set(words(heading)), _own(heading)):
        nouns = own - _FILLERS
        # "robot" and "team" alone may be an id or a name.
        if nouns and nouns <= _MEMBERS | _TEAMS and not (len(own) == 1 and own <= _ONE):
            return 0
        if len(own) == 1 and _RUN_TOGETHER.fullmatch("".join(own)):
            return 0
    ranks = (
        rank for rank, word in enumerate(_PERHAPS_SIZES.split(), 1) if own - _FILLERS == {word}
    )
    return next(ranks, {"size": 1, "n": 3}.get("".join(own)))


def names_trials(heading: str) -> bool:
    own = _own(heading)
    return own == {"total"} or (bool(own & _TRIALS) and own <= _TRIALS | _FILLERS)


def names_member(heading: str) -> bool:
    """Whether it may say which robot it was, as ``robot`` and ``agent_id`` do."""
    return bool(_MEMBER.fullmatch(bare(heading)))


def names_moment(heading: str) -> bool:
    return bool(words(heading)) and set(words(heading)) <= _MOMENTS | {"time", "start", "end", "t"}


def names_successes(heading: str) -> bool:
    own = _own(heading)
    return bool(own & _SUCCESSES) and own <= _SUCCESSES | _FILLERS | {"is"}


def names_rate(heading: str) -> bool:
    """Whether it names the share of trials that succeed."""
    own = set(words(heading))
    shares = SHARES | {"percent", "pct", "mean"}
    return "accuracy" in own or bool(own & _SUCCESSES and own & shares)


def names_performance(heading: str) -> bool:
    own = set(words(heading))
    is_task_time = bool(own & _TIMES and own & {"completion", "convergence", "consensus", "to"})
    return bool(own & _PERFORMANCES) or names_rate(heading) or is_task_time


def names_run(heading: str) -> bool:
    """Whether it tells repeats of one measurement apart, as ``seed`` or ``run 3`` do."""
    own = {word for word in _own(heading) if not word.isdigit()}
    return (bool(own & _PERHAPS_RUNS) and own <= _PERHAPS_RUNS | _AROUND_RUNS) or own == {"unnamed"}


def statistic(heading: str) -> str | None:
    """Return ``centre``, ``deviation``, ``error``, ``count`` or the like, if it names one."""
    own = (*words(heading), *words(unit_of(heading)))
    if re.search(r"(^|[ _.])(\d+%|[pq]\d+)$", heading):
        return "other"
    # In "items per min", min is a unit.
    per = (*own, "per").index("per")
    kinds = {_STATISTICS.get(word) for word in (*own[:per], *own[per + 2 :])}
    if "min" in own and (own[0] != "min" and _TIMES & set(own)):
        kinds.discard("other")
    return next((kind for kind in (*SPREADS, "other", "count", "centre") if kind in kinds), None)


def subject(heading: str) -> tuple[str, ...]:
    """Return its words without those of statistics: ``throughput`` for ``throughput_std``."""
    return tuple(word for word in words(heading) if word not in {*_STATISTICS, "standard", "95"})


def names_time(heading: str) -> bool:
    """Whether it names a time, and not something for each unit of time."""
    own, unit = words(heading), words(unit_of(heading))
    top = set(own[: (*own, "per").index("per")])
    if top & (_PERFORMANCES - {"makespan"}) or names_rate(heading):
        return False
    if re.search("(^|_)(on|in|real)_time", bare(heading)):
        return False
    if "per" in unit or "per" in own:
        return unit[0] in SECONDS if "per" in unit else bool(top & (_TIMES | SECONDS.keys()))
    in_time = unit_of(heading).lower() in SECONDS or unit_of(heading).lower().endswith(":ss")
    return bool(top & _TIMES) or in_time or (len(own) > 1 and own[-1] in ("s", "sec"))


def names_cost(heading: str) -> bool:
    own = words(heading)
    top = set(own[: (*own, "per").index("per")])
    return bool(top & _COSTS) and not top & (_PERFORMANCES | {"efficiency"})


def is_known(heading: str) -> bool:
    """Whether it is one of the usual headings of a table of measurements."""
    kinds = names_trials, names_successes, names_performance, names_run
    return size_rank(heading) is not None or any(kind(heading) for kind in kinds)


def says_run(heading: str) -> bool:
    """Whether one of its words is ``run``, ``seed`` or the like."""
    return any(map(names_run, words(heading)))


def is_vague(heading: str) -> bool:
    """Whether it leaves open what was measured, as ``value``, ``mean`` and ``run 1`` do."""
    own = set(subject(heading)) - {"value", "result", "results", "y"}
    return all(word.isdigit() or names_run(word) for word in own)


def is_numbered(heading: str) -> bool:
    return any(word.isdigit() for word in words(heading))


def may_be_measured(heading: str) -> bool:
    """Whether it names no run's number, number of trials or spread, nor NetLogo's ``[step]``."""
    is_run_number = names_run(heading) and not is_numbered(heading)
    is_step = heading.startswith("[") and heading.endswith("]")
    is_spread = statistic(heading) in (*SPREADS, "other")
    return not (is_run_number or is_step or is_spread or names_trials(heading))


def are_runs(names: list[str]) -> bool:
    """Whether headings differ only in a number that counts repeats, as ``run 1`` and ``run 2``."""
    stems = {" ".join(word for word in words(name) if not word.isdigit()) for name in names}
    if len(set(names)) < max(len(names), 2) or len(stems) > 1 or not all(map(is_numbered, names)):
        return False
    stem = stems.pop()
    return not stem or says_run(stem) or names_performance(stem) or names_time(stem)
