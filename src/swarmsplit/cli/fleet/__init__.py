"""``swarmsplit fleet``: the commands for a real fleet. They need no ``ros2`` command."""

import typer

from swarmsplit.cli.fleet import check, hold, start, status, watch

command = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
for _name, _function, _summary in (
    ("check", check.command, "Say what is wrong with one robot's topics."),
    ("start", start.command, "Run the base: the planner, the monitor and a recorder."),
    ("status", status.command, "Show the teams, the robots, and what is awaited."),
    ("watch", watch.command, "Serve a live page of the fleet."),
    ("pause", hold.pause, "Make all robots stand still until resumed."),
    ("stop", hold.stop, "Stop all robots as in an emergency, and see that they have."),
    ("resume", hold.resume, "End a pause or a stop."),
):
    command.command(_name, short_help=_summary)(_function)
