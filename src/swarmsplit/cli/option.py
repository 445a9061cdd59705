"""An option whose value has a name in the help, as in ``--plot FILE``."""

import typer


def option(
    metavar: str, help: str, *names: str, min: int | None = None, max: int | None = None
) -> object:
    return typer.Option(*names, metavar=metavar, help=help, min=min, max=max)
