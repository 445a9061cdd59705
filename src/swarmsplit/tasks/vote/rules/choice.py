"""A rule with its settings, as plans and files name it: ``bayes(credibility=0.95)``."""

import inspect
import math
import re
import traceback
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path

from swarmsplit.errors import InputError, SettingError
from swarmsplit.tasks.vote.controllers import CONTROLLERS
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.rules import __all__ as BASELINES
from swarmsplit.tasks.vote.rules.rule import DEFINED, MESSAGE_LENGTH, Rule

BUILT_IN = (*CONTROLLERS, *BASELINES)
BROKEN: dict[str, InputError] = {}
"""By name, why an installed rule could not be loaded."""
_NAME = r"[^\W\d]\w{0,99}"
_SETTING = rf"({_NAME})=(-?\d{{1,20}}(?:\.\d+)?(?:e[-+]\d{{1,2}})?)"
_TAKEN = {*(field.name for field in fields(RobotModel)), "fill", "step", "seat", "rule"}


def controller_names() -> list[str]:
    """Return the controllers that this process can run."""
    return list(dict.fromkeys((*BUILT_IN, *DEFINED)))


def join_controller(name: str, settings: Mapping[str, float]) -> str:
    for key, value in settings.items():
        if isinstance(value, str) or not (value == 0 or 1e-99 < abs(value) < 1e15):
            raise SettingError(key, f"is {value!r}; it must be a number between −1e15 and 1e15")
    given = ", ".join(f"{key}={value:.15g}" for key, value in settings.items())
    return f"{name}({given})" if given else name


def split_controller(controller: str) -> tuple[str, dict[str, float]]:
    """Return the name and the settings. This needs none of the rule's code."""
    found = re.fullmatch(rf"({_NAME})(\({_SETTING}(, {_SETTING}){{0,99}}\))?", controller)
    if not found or (found[2] and found[1] in (*CONTROLLERS, "external")):
        raise unknown(controller)
    return found[1], {key: float(value) for key, value in re.findall(_SETTING, controller)}


def unknown(controller: str) -> SettingError:
    return SettingError(
        "controller",
        f"is {controller!r}; choose from {', '.join(controller_names())}, or load a rule of your "
        "own with --rule FILE (for a node or a launch file, rule:=FILE)",
    )


def rule_of(controller: str) -> type[Rule] | None:
    """Return its class, or ``None`` for one of the paper's controllers. It loads no code."""
    name = split_controller(controller)[0]
    if name not in controller_names():
        raise BROKEN.get(name) or unknown(name)
    return None if name in CONTROLLERS else DEFINED[name]


def settings_of(rule: type[Rule] | None) -> dict[str, float]:
    """Return its settings with their defaults."""
    kinds = (rule or Rule).__mro__[::-1]
    values = {k: v for kind in kinds for k, v in vars(kind).items()}
    hints = {k: v for kind in kinds for k, v in vars(kind).get("__annotations__", {}).items()}
    return {
        name: float(value) if hints.get(name) in (float, "float") else value
        for name, value in values.items()
        if isinstance(value, int | float) and name[0] != "_" and name not in ("compiled", "opinion")
    }


def new_rule(controller: str) -> Rule | None:
    """Return a robot's rule as it is before its first tick, or say what is wrong with it."""
    if (kind := rule_of(controller)) is None:
        return None
    (name, given), settings = split_controller(controller), settings_of(kind)
    for key in settings.keys() & _TAKEN:
        raise InputError(f"the rule {name} has a setting {key}, but that name is taken; rename it")
    for key, value in given.items():
        if key not in settings:
            known = f"it has {', '.join(settings)}" if settings else "it has none"
            raise SettingError(key, f"is not a setting of {name}; {known}")
        if (number := type(settings[key])(value)) != value:
            kinds = (
                "0 or 1"
                if isinstance(number, bool)
                else "a whole number, as its default is not written like 1.0"
            )
            raise SettingError(key, f"is {value:g}; it must be {kinds}")
        settings[key] = number
    rule = object.__new__(kind)
    vars(rule).update(
        settings, opinion=0.0, _is_sending=False, _message=[math.nan] * MESSAGE_LENGTH
    )
    try:
        wanted = inspect.signature(kind.__init__).parameters  # As a dataclass has them.
        kind.__init__(rule, **{key: settings[key] for key in settings if key in wanted})
    except Exception as error:
        raise failure(controller, error) from None
    for key in (key for key in given if vars(rule)[key] != settings[key]):
        raise SettingError(key, f"has no effect, as the __init__ of {name} overwrites it")
    rule.step = rule.seat = rule._seed = rule._draws = 0
    return rule


def failure(what: str, error: BaseException) -> InputError:
    """Return an error for one that a user's code raised, with the last line of theirs it passed."""
    frames, package = traceback.extract_tb(error.__traceback__), str(Path(__file__).parents[3])
    theirs = [frame for frame in frames if not frame.filename.startswith((package, "<"))]
    theirs = [frame for frame in theirs if "importlib" not in Path(frame.filename).parts]
    theirs = [frame for frame in theirs if frame.filename == theirs[0].filename]
    if isinstance(error, SyntaxError):
        return InputError(f"{error.filename}:{error.lineno}: {what}: {error.msg}")
    if not theirs:
        return InputError(f"{what}: {error}")
    cause = f"{type(error).__name__}: {error}".removeprefix("InputError: ")
    if re.search("attribute '(step|seat|_draws)'", cause):
        cause = "step, seat and random() exist only from the first tick on, not in __init__"
    return InputError(f"{theirs[-1].filename}:{theirs[-1].lineno}: {what}: {cause}")
