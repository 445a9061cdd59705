"""The arena node: one task's PyBullet world, built anew for each round's team."""

from typing import Any

from swarmsplit_interfaces import msg

from swarmsplit.messages import decode, topics
from swarmsplit.messages.names import arena_node, token
from swarmsplit.mission.mission import Task
from swarmsplit.nodes.arena.arena_round import ArenaRound, Mode, Snapshots
from swarmsplit.nodes.arena.lockstep_mode import LockstepMode
from swarmsplit.records.dropped import Revisions
from swarmsplit.ros import parameters
from swarmsplit.ros.host import Host, hosted
from swarmsplit.ros.node import FleetNode, Scale, Status


def make_arena() -> list[FleetNode]:
    return [ArenaNode()]


def make_arenas() -> list[FleetNode]:
    """Return this process's share of the arenas of a mission's tasks."""
    host = Host("arenas")
    tasks = host.share([task.name for task in host.mission().tasks if _has_arena(task)])
    options = [hosted(host.get_namespace(), arena_node(task), task=task) for task in tasks]
    return [host, *(ArenaNode(**own) for own in options)]


def _has_arena(task: Task) -> bool:
    return bool(task.world) and not task.kind.on_site


class ArenaNode(FleetNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("arena", **options)
        worlds = {task.name: task.world for task in self.mission().tasks if _has_arena(task)}
        wanted = self.setting(parameters.TASK)
        task = next((name for name in worlds if wanted in (name, token(name))), None)
        if task is None:
            raise self.wrong("task", f"choose a task with a world: {', '.join(worlds) or 'none'}")
        self._task, self._world = task, worlds[task]
        self._gui = self.setting(parameters.GUI)
        scale = Scale.of(self)
        self._snapshots = Snapshots(self, scale)
        self._mode = self._make_mode(scale)
        self._revisions = Revisions()
        self._current: ArenaRound | None = None
        self.listen(topics.PLAN, self._on_plan)

    def status(self) -> Status:
        current = self._current
        round, step = (current.round, current.step) if current else (0, 0)
        summary = f"round {round}" if current else "empty"
        return True, summary, {"task": self._task, "round": round, "step": step}

    def finish(self) -> None:
        if self._current:
            self._current.arena.close()

    def _make_mode(self, scale: Scale) -> Mode:
        if self.setting(parameters.MODE) == "lockstep":
            return LockstepMode(self, self._task, scale, self._snapshots)
        from swarmsplit.nodes.arena.realtime_mode import RealtimeMode

        return RealtimeMode(self, scale, self._snapshots)

    def _on_plan(self, message: msg.Plan) -> None:
        published, current = decode.published_plan(message), self._current
        self._revisions.admit(published.planner, published.revision)
        team = published.plan.team_of(self._task)
        if team and not team.task.kind.votes:
            team = None
        if not (team and current and current.is_for(published.planner, published.plan.round)):
            self._current = None
            self._mode.end()
            if current:
                current.arena.close()
            if team is None:
                return
            self._current = ArenaRound(published, team, self._world, gui=self._gui)
            self._snapshots.show_floor(self._current)
            self._mode.begin(self._current)
        self._mode.miss(team.absent)
