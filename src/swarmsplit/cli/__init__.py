"""The ``swarmsplit`` command: one file a subcommand, each with a function named ``command``."""

import typer.core

# Typer 0.9 boxes in its help and errors whenever Rich is installed, whatever `rich_markup_mode` is.
if hasattr(typer.core, "rich"):
    vars(typer.core)["rich"] = None
