"""``swarmsplit fleet``: the commands for a real fleet. They need no ``ros2`` command."""

import typer

from swarmsplit.cli.fleet import check

command = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
command.command("check", short_help="Say what is wrong with one robot's topics.")(check.command)
