"""``swarmsplit fleet``: the commands for a real fleet. They need no ``ros2`` command."""

import sys
from importlib import import_module

import typer

_COMMANDS = {
    "check": ("check.command", "Say what is wrong with one robot's topics."),
    "start": ("start.command", "Run the base: the planner, the monitor and a recorder."),
    "status": ("status.command", "Show the teams, the robots, and what is awaited."),
    "watch": ("watch.command", "Serve a live page of the fleet."),
    "demand": ("demand.command", "Tell the planner how much work a task has."),
    "pause": ("hold.pause", "Make all robots stand still until resumed."),
    "stop": ("stop.command", "Stop all robots as in an emergency, and see that they have."),
    "resume": ("hold.resume", "End a pause or a stop."),
}

command = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
# A stop must not wait for the other commands' libraries to load.
for _name in ["stop"] if sys.argv[1:3] == ["fleet", "stop"] else _COMMANDS:
    _module, _function = _COMMANDS[_name][0].split(".")
    _defined = getattr(import_module(f"{__name__}.{_module}"), _function)
    command.command(_name, short_help=_COMMANDS[_name][1])(_defined)
