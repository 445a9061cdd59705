"""The two ways in which swarmsplit refuses or fails. Their text is written for the user."""

import sys
from collections.abc import Callable

_EXTRAS = {"pybullet": "sim", "numba": "sim", "rosbags": "bags", "rclpy": "ros"}
_EXTRAS |= {"cloudpickle": "sim", "dask": "cluster", "distributed": "cluster"}


class InputError(ValueError):
    """A file, flag or argument is wrong. The command line exits with status 2."""


class ParameterError(InputError):
    """One parameter is wrong. The message is ``parameter``, a space, and ``reason``."""

    def __init__(self, parameter: str, reason: str) -> None:
        super().__init__(parameter, reason)
        self.parameter = parameter
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.parameter} {self.reason}"


class SettingError(ParameterError):
    """One setting of a robot model, a world or a sweep is wrong."""


class RunError(RuntimeError):
    """Sound input failed while running. The command line exits with status 1."""


def exit_status(work: Callable[[], object]) -> int:
    """Do ``work``, print its error if any, and return 0, or 2 for bad input, or 1 for a failure."""
    try:
        work()
    except (InputError, RunError, ModuleNotFoundError) as error:
        text = missing(error.name) if isinstance(error, ModuleNotFoundError) else error
        print(f"error: {text}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0


def missing(module: str | None) -> str:
    """Say how to get a module that could not be imported."""
    package = (module or "").partition(".")[0]
    if package == "swarmsplit_interfaces":
        return (
            "swarmsplit's messages are not built; source the colcon workspace, or get a C++ "
            "compiler and run in swarmsplit's folder: SWARMSPLIT_MESSAGES=1 pip install '.[ros]'"
        )
    extra = f"[{_EXTRAS[package]}]" if package in _EXTRAS else ""
    return f"this needs {package}; in swarmsplit's folder, run: pip install '.{extra}'"
