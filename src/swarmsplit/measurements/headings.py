"""What a column's heading says that it holds."""

import re
from functools import lru_cache
from itertools import takewhile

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
_RATES = SHARES | _words("percent pct mean")
_GOALS = _words("completion convergence consensus to")
_DELAYS = _GOALS | _words("latency makespan delay wait waiting")
_PERFORMANCES = _words("performance throughput accuracy speedup score makespan")
_MEMBER = re.compile("(robot|agent|bot|agv|amr|vehicle|drone)(_?(id|no|nr|number|name|index))?")
_MOMENTS = _words("date datetime timestamp stamp clock hour day time start end")
_LABEL = re.compile(r".+_(id|name|index)|(.+_)?(serial|uuid)(_.+)?|run|seed|trial|job|order")
RUNS = _words(
    "run runs seed seeds trial rep repeat repetition replicate replication replica iteration iter "
    "episode sample attempt round r"
)
_PERHAPS_RUNS = RUNS | _words("index id key v")  # These may stand for anything.
_ABOUT_RUNS = _PERHAPS_RUNS | _FILLERS | _words("random rng id idx")
_VAGUE = _PERHAPS_RUNS | _words("value result results y unnamed")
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
    ranks = (rank for rank, word in enumerate(_PERHAPS_SIZES.split(), 1) if nouns == {word})
    return next(ranks, {"size": 1, "n": 3}.get("".join(own)))


@lru_cache(maxsize=2**12)
def meanings(heading: str) -> frozenset[str]:
    """Return all that a heading may name, as the keys of the table below."""
    every, own = set(words(heading)), _own(heading)
    top = set(takewhile(lambda word: word != "per", words(heading)))  # Of a fraction.
    stem = {word for word in own if not word.isdigit()}
    is_rate = "accuracy" in every or (every & _SUCCESSES and every & _RATES)
    signs = {
        "trials": own == {"total"} or (own & _TRIALS and own <= _TRIALS | _FILLERS),
        "successes": own & _SUCCESSES and own <= _SUCCESSES | _FILLERS | {"is"},
        "rate": is_rate,  # The share of trials that succeed.
        "performance": is_rate or every & _PERFORMANCES or (every & _TIMES and every & _GOALS),
        "time": not is_rate and _is_time(heading, top),
        "cost": top & _COSTS and not top & (_PERFORMANCES | {"efficiency"}),
        # Which repeat, which robot or when, as "seed", "agent_id" and "date" say.
        "run": stem == {"unnamed"} or (stem & _PERHAPS_RUNS and stem <= _ABOUT_RUNS),
        "member": _MEMBER.fullmatch(bare(heading)),
        "label": _LABEL.fullmatch(bare(heading)),
        "moment": every and every <= _MOMENTS,
        "step": heading.startswith("[") and heading.endswith("]"),  # As NetLogo's "[step]".
        "numbered": any(word.isdigit() for word in every),
        # What was measured is left open, as by "value", "mean" and "run 1".
        "vague": all(word.isdigit() or word in _VAGUE for word in subject(heading)),
    }
    return frozenset(meaning for meaning, sign in signs.items() if sign)


def _is_time(heading: str, top: set[str]) -> bool:
    """Whether it names a time, and not something for each unit of time."""
    own, unit = words(heading), unit_of(heading)
    if top & (_PERFORMANCES - {"makespan"}) or re.search("(^|_)(on|in|real)_time", bare(heading)):
        return False
    if "per" in words(unit):
        return words(unit)[0] in SECONDS
    if "per" in own:
        return bool(top & {*_TIMES, *SECONDS})
    in_time = unit.lower() in SECONDS or unit.lower().endswith(":ss")
    return bool(top & _TIMES) or in_time or (len(own) > 1 and own[-1] in ("s", "sec"))


def direction(heading: str) -> int:
    """For a time: -1 if its words say that less is better, 1 if they say more, and else 0."""
    own = set(words(heading))
    return -1 if own & _DELAYS else int(bool(own & {"completed", "done", "uptime"}))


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
    others = {*_STATISTICS, "standard", "95", "bound", "limit"}
    return tuple(word for word in words(heading) if word not in others)


def is_known(heading: str) -> bool:
    """Whether it is one of the usual headings of a table of measurements."""
    usual = meanings(heading) & {"trials", "successes", "performance", "run"}
    return bool(usual) or size_rank(heading) is not None


def says_run(heading: str) -> bool:
    """Whether one of its words is ``run``, ``seed`` or the like."""
    return any("run" in meanings(word) for word in words(heading))


def are_runs(names: list[str]) -> bool:
    """Whether headings differ only in a number that counts repeats, as ``run 1`` and ``run 2``."""
    stems = {" ".join(word for word in words(name) if not word.isdigit()) for name in names}
    are_numbered = all("numbered" in meanings(name) for name in names)
    if len(set(names)) < max(len(names), 2) or len(stems) > 1 or not are_numbered:
        return False
    stem = stems.pop()
    return not stem or says_run(stem) or bool(meanings(stem) & {"performance", "time"})
