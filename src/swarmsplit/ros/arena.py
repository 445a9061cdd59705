"""The arena node: one task's PyBullet world, built anew for each round's team."""

from typing import Any

from swarmsplit.mission.mission import EXTERNAL
from swarmsplit.mission.revisions import Revisions
from swarmsplit.ros import decode, settings, topics
from swarmsplit.ros.lockstep_mode import LockstepMode
from swarmsplit.ros.names import token
from swarmsplit.ros.node import FleetNode
from swarmsplit.ros.stage import Mode, Stage, Viewers


def nodes() -> list[FleetNode]:
    return [ArenaNode()]


class ArenaNode(FleetNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("arena", **options)
        worlds = {task.name: task.world for task in settings.mission(self).tasks if task.world}
        wanted = self.setting("task", "", "The task's name, or the form that it has in topics.")
        task = next((name for name in worlds if wanted in (name, token(name))), None)
        if task is None:
            raise self.wrong("task", f"choose a task with a world: {', '.join(worlds) or 'none'}")
        self._task, self._world = task, worlds[task]
        self._gui = self.setting("gui", False, "Open PyBullet's window.")
        scale = settings.Scale.of(self)
        self._viewers = Viewers(self, scale)
        self._mode = self._make_mode(scale)
        self._revisions = Revisions()
        self._stage: Stage | None = None
        self.listen(topics.PLAN, self._on_plan)

    def status(self) -> tuple[bool, str, dict[str, Any]]:
        stage = self._stage
        round, step = (stage.round, stage.step) if stage else (0, 0)
        summary = f"round {round}" if stage else "empty"
        return True, summary, {"task": self._task, "round": round, "step": step}

    def finish(self) -> None:
        if self._stage:
            self._stage.arena.close()

    def _make_mode(self, scale: settings.Scale) -> Mode:
        mode = self.setting(
            "mode",
            "lockstep",
            "Serve simulated bodies in lockstep, or hardware bodies on the wall clock.",
            *("lockstep", "realtime"),
        )
        if mode == "lockstep":
            return LockstepMode(self, self._task, scale, self._viewers)
        from swarmsplit.ros.realtime_mode import RealtimeMode

        return RealtimeMode(self, scale, self._viewers)

    def _on_plan(self, message: Any) -> None:
        bulletin, stage = decode.bulletin(message), self._stage
        self._revisions.admit(bulletin.planner, bulletin.revision)
        team = bulletin.plan.team_of(self._task)
        if team and team.task.controller == EXTERNAL:
            team = None
        if not (team and stage and stage.is_for(bulletin.planner, bulletin.plan.round)):
            self._stage = None
            self._mode.clear(keep=team.robots if team else ())
            if stage:
                stage.arena.close()
            if team is None:
                return
            self._stage = Stage(bulletin, team, self._world, gui=self._gui)
            self._viewers.show_floor(self._stage)
            self._mode.begin(self._stage)
        self._mode.miss(team.lost)
