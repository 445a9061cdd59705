"""Read a mission's ``site``, and the ``from`` and ``to`` of its tasks."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from swarmsplit.errors import InputError
from swarmsplit.files.document import Entry, read_document
from swarmsplit.files.paths import DOCUMENT_SUFFIXES, find_file, shipped
from swarmsplit.files.text import Notify, ignore
from swarmsplit.queues.schedule import seconds_of

if TYPE_CHECKING:
    from swarmsplit.tasks.transport.site import Route

ENDS = ("from", "to")
UNIT = "deliveries/hour"


def is_transport(task: Entry) -> bool:
    return task.is_mapping and any(key in task.fields() for key in ENDS)


def read_routes(
    site: Entry | None, tasks: Sequence[Entry], unit: str, notify: Notify, *, check: bool
) -> "dict[int, Route]":
    """Return the routes by the number of their task. To ``check`` them takes the whole floor."""
    own = {number: task for number, task in enumerate(tasks) if is_transport(task)}
    if site is None:
        for task in own.values():
            raise task.error("goes from one station to another, but the mission has no site")
        return {}
    from swarmsplit.tasks.transport.site_file import SiteFile

    read = SiteFile(site, notify)
    if not own:
        raise site.error("is not used; give a task the stations that it goes from and to")
    for task in own.values():
        for key in {"world", "controller", "interference"} & task.fields().keys():
            raise task.blame(key, "has no effect beside from and to; remove it")
    routes = {number: read.route(task, seconds_of(unit)) for number, task in own.items()}
    if check:
        read.check(list(zip(own.values(), routes.values(), strict=True)))
    return routes


def site_mission(name: str, notify: Notify) -> Entry | None:
    """Return the document of this path or shipped name, if it is a mission with a site."""
    folders = [Path(), shipped("config")] if len(Path(name).parts) == 1 else [Path()]
    path = find_file(name, folders, DOCUMENT_SUFFIXES)
    try:
        # A pipe can be read only once, and the reader of a world reports what is wrong with one.
        top = read_document(path, ignore) if path and path.is_file() else None
        is_mission = top and top.is_mapping and {"site", "tasks"} & top.fields().keys()
    except InputError:
        return None
    if path and top and is_mission and "site" not in top.fields():
        raise InputError(f"{path}: this mission has no site; to simulate a vote, name its world")
    return read_document(path, notify) if path and is_mission else None
