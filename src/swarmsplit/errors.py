"""The two ways in which swarmsplit refuses or fails. Their text is written for the user."""

_EXTRAS = {"pybullet": "sim", "numba": "sim", "rosbags": "bags", "rclpy": "ros"}
_EXTRAS |= {"dask": "cluster", "distributed": "cluster"}


class InputError(ValueError):
    """A file, flag or argument is wrong. The command line exits with status 2."""


class RunError(RuntimeError):
    """Sound input failed while running. The command line exits with status 1."""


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
