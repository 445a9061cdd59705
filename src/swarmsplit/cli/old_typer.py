"""Make Typer 0.9, which Ubuntu 24.04 ships, behave as later versions do."""

from typing import Any

import typer.core


def align() -> None:
    """Keep help and errors plain, and let Ctrl-C end with status 130, not with "Aborted!" and 1."""
    core: Any = typer.core
    if getattr(core, "rich", None) is None:  # Later versions have no such name.
        return
    core.rich = None  # With it, Typer draws boxes whatever `rich_markup_mode` says.
    invoke = core.TyperGroup.invoke

    def invoke_until_interrupted(group: object, context: object) -> object:
        try:
            return invoke(group, context)
        except KeyboardInterrupt:
            raise typer.Exit(130) from None

    core.TyperGroup.invoke = invoke_until_interrupted
