"""The ``swarmsplit`` command: one file a subcommand, each with a function named ``command``."""

from swarmsplit.cli import old_typer

old_typer.align()
