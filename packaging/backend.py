"""The build backend for pip: setuptools, plus swarmsplit_interfaces compiled into the wheel.

The messages are built against the ROS wheels on PyPI, and installed so that a virtual environment
is an ament prefix. colcon calls setup.py and never comes here: it builds the messages as a package
of their own, against the ROS installation.
"""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from setuptools import build_meta
from setuptools.build_meta import (
    build_sdist,
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_editable",
    "prepare_metadata_for_build_wheel",
]

_PACKAGE = "swarmsplit_interfaces"
_HERE = Path(__file__).parent


def get_requires_for_build_wheel(config_settings: Any = None) -> list[str]:
    lines = (_HERE / "message-build.txt").read_text().splitlines() if _builds_messages() else []
    return [line for line in lines if not line.startswith("#")]


get_requires_for_build_editable = get_requires_for_build_wheel


def build_wheel(
    wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None
) -> str:
    name = build_meta.build_wheel(wheel_directory, config_settings)
    return _with_messages(Path(wheel_directory, name)) if _builds_messages() else name


def build_editable(
    wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None
) -> str:
    name = build_meta.build_editable(wheel_directory, config_settings)
    return _with_messages(Path(wheel_directory, name)) if _builds_messages() else name


def _builds_messages() -> bool:
    """Whether the ROS wheels can serve here. SWARMSPLIT_MESSAGES=0 or 1 overrides the guess."""
    if choice := os.environ.get("SWARMSPLIT_MESSAGES"):
        return choice != "0"
    return (
        (sys.platform, platform.machine()) == ("linux", "x86_64")
        and "ROS_DISTRO" not in os.environ
        and shutil.which(os.environ.get("CXX", "c++").split()[0]) is not None
    )


def _with_messages(plain: Path) -> str:
    """Replace the wheel ``plain`` with one that holds the messages too, and return its name."""
    from wheel.wheelfile import WheelFile

    release = "-".join(plain.name.split("-")[:2])
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}-linux_{platform.machine()}"
    full = plain.with_name(f"{release}-{tag}.whl")
    with tempfile.TemporaryDirectory() as scratch:
        prefix = _compile(Path(scratch))
        with WheelFile(plain) as source, WheelFile(full, "w") as wheel:
            for entry in source.infolist():
                content = source.read(entry)
                if entry.filename.endswith(".dist-info/WHEEL"):
                    content = content.replace(b"py3-none-any", tag.encode())
                    content = content.replace(b"Purelib: true", b"Purelib: false")
                if not entry.filename.endswith(".dist-info/RECORD"):
                    wheel.writestr(entry, content)
            for path, name in _needed_at_run_time(prefix, f"{release}.data/data"):
                wheel.write(str(path), name)
    plain.unlink()
    return full.name


def _compile(scratch: Path) -> Path:
    """Build and install the messages under ``scratch``; return their prefix."""
    ament = find_spec("ament_package")
    if ament is None or ament.origin is None:
        sys.exit("the messages need packaging/message-build.txt; or set SWARMSPLIT_MESSAGES=0")
    ros = next(p for p in Path(ament.origin).parents if (p / "share/ament_cmake").is_dir())
    build, prefix = scratch / "build", scratch / "prefix"
    configure = [
        *("-S", _HERE.parent / "src" / _PACKAGE, "-B", build, "-G", "Ninja"),
        f"-DCMAKE_PREFIX_PATH={ros}",
        f"-DCMAKE_INSTALL_PREFIX={prefix}",
        f"-DPython3_EXECUTABLE={sys.executable}",
        # Only the C side converts messages for Python, so only that is worth optimizing.
        "-DCMAKE_C_FLAGS=-O1 -DNDEBUG",
        "-DBUILD_TESTING=OFF",
        "-DQUICK_BUILD=ON",
    ]
    environment = {**os.environ, "AMENT_PREFIX_PATH": str(ros)}
    for arguments in (configure, ["--build", build, "--target", "install"]):
        subprocess.run(["cmake", *arguments], env=environment, check=True, timeout=3600)
    return prefix


def _needed_at_run_time(prefix: Path, data: str) -> Iterator[tuple[Path, str]]:
    """Yield each file to ship with its name in the wheel."""
    (package,) = prefix.glob(f"**/*-packages/{_PACKAGE}")
    for path in sorted([*package.rglob("*.py"), *package.glob("*.so")]):
        yield path, path.relative_to(package.parent).as_posix()
    for pattern in (
        "lib/*.so",
        f"share/{_PACKAGE}/package.xml",
        f"share/{_PACKAGE}/msg/*",
        f"share/{_PACKAGE}/srv/*",
        "share/ament_index/resource_index/packages/*",
        "share/ament_index/resource_index/rosidl_interfaces/*",
    ):
        for path in sorted(prefix.glob(pattern)):
            yield path, f"{data}/{path.relative_to(prefix).as_posix()}"
