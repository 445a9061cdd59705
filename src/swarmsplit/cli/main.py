"""Dispatch to a subcommand."""

import gc
import io
import sys
from importlib import import_module
from typing import Annotated

import typer

COMMANDS = {
    "plan": "Split a fleet among tasks, optimally.",
    "size": "Find the smallest fleet that reaches a target.",
    "fit": "Fit a curve to a table of measurements.",
    "map": "Show the floor that a robot can reach, and its stations.",
    "simulate": "Measure a team's throughput or accuracy at each size.",
    "run": "Plan, simulate and refit a mission, round by round.",
    "fleet": "Start, watch, pause and stop a real fleet.",
    "report": "Write the report of a run folder or a bag.",
    "replay": "Publish a bag again.",
    "reproduce": "Recompute the results of the method's paper.",
}


def main() -> None:
    """Run the command line."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # An ASCII terminal may meet any task's name.
        sys.stdout.reconfigure(errors="backslashreplace")
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_swarmsplit)
    # Loading only the subcommand that was asked for keeps `plan` quick. Modules live until exit,
    # so the garbage collector need not walk them.
    gc.disable()
    for name in [name for name in COMMANDS if sys.argv[1:2] == [name]] or COMMANDS:
        command = import_module(f"swarmsplit.cli.{name}").command
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name, help=COMMANDS[name])
        else:
            app.command(name, short_help=COMMANDS[name])(command)
    gc.freeze()
    gc.enable()
    app(prog_name="swarmsplit")


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"swarmsplit {version('swarmsplit')}")
        raise typer.Exit


def _swarmsplit(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """I have N robots and T tasks: how many go where?"""
