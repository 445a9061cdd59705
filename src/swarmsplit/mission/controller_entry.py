"""A task's ``controller``: a name, or ``{rule: NAME, SETTING: VALUE, ...}``. No code is loaded."""

from swarmsplit.errors import InputError, SettingError
from swarmsplit.files.document import Entry
from swarmsplit.files.wording import fold
from swarmsplit.tasks.kinds import KINDS
from swarmsplit.tasks.vote.rules.choice import (
    BUILT_IN,
    controller_names,
    join_controller,
    new_rule,
    split_controller,
)


def read_controller(entry: Entry) -> str:
    """A bare name must be known here. The long form may name a rule that only the robots have."""
    if not entry.is_mapping:
        return _known_name(entry)
    given = dict(entry.pairs())
    if "rule" not in given:
        raise entry.error("has no rule; write it like {rule: bayes, credibility: 0.95}")
    name = fold(given.pop("rule").text())
    settings = {key: _number(value) for key, value in given.items()}
    try:
        split_controller(controller := join_controller(name, settings))
        if name in controller_names():
            new_rule(controller)
    except SettingError as error:
        if error.parameter in given:
            raise given[error.parameter].error(error.reason) from None
        raise entry.error(error.reason) from None
    except InputError as error:
        raise entry.error(f"cannot be used: {error}") from None
    return controller


def controller_spec(controller: str) -> object:
    """Return the form that can be read on any machine."""
    name, settings = split_controller(controller)
    return name if controller in (*BUILT_IN, *KINDS) else {"rule": name, **settings}


def _known_name(entry: Entry) -> str:
    names = [*controller_names(), *KINDS]
    if fold(entry.node.text or "") not in names:
        from swarmsplit.tasks.vote.rules.loading import installed_names

        names += installed_names()
    try:
        return entry.choice(names)
    except InputError as error:
        raise InputError(f"{error}; for a rule of your own, add --rule FILE") from None


def _number(entry: Entry) -> float:
    is_flag = fold(entry.node.text or "") in ("true", "false", "yes", "no", "on", "off")
    return float(entry.flag()) if is_flag else entry.number()
