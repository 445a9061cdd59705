"""The options by which every fleet command finds its fleet."""

from pathlib import Path
from typing import Annotated

from typer import Option

from swarmsplit.errors import InputError

Namespace = Annotated[str, Option(metavar="NS", help="The fleet's ROS namespace.")]
Network = Annotated[
    bool, Option("--network", help="Talk to other machines on the subnet, not only to this one.")
]
Timeout = Annotated[
    float, Option(min=1, max=600, metavar="SECONDS", help="The longest wait for an answer.")
]


def parameter_files(path: Path | None) -> list[str]:
    if path and not path.is_file():
        raise InputError(f"--params-file: {path}: no such file")
    return [str(path)] if path else []
