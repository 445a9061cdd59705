"""The planner's services. A bad request gets an error code and a reason, and changes nothing."""

from collections import deque
from collections.abc import Awaitable, Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.task import Future
from swarmsplit_interfaces.srv import Allocate, EditTask

from swarmsplit.allocation.mixed.staffing import ShortageError
from swarmsplit.errors import InputError, RunError
from swarmsplit.files.names import MAX_NAME_LENGTH
from swarmsplit.messages import decode
from swarmsplit.messages.topics import M
from swarmsplit.mission.mission import Mission, RobotType, Task
from swarmsplit.mission.planning import Earlier, plan_mission, problem_of
from swarmsplit.nodes.planner.background import T, in_background
from swarmsplit.nodes.planner.planner import Planner
from swarmsplit.nodes.planner.task_list import TaskList
from swarmsplit.records.roster import Fleet
from swarmsplit.ros.node import FleetNode
from swarmsplit.tasks.kinds import KINDS
from swarmsplit.tasks.vote.rules.choice import BUILT_IN, new_rule, split_controller

R = TypeVar("R", Allocate.Response, EditTask.Response)
_POLL = 0.05  # Seconds between looks at a request's solve.


class _Refusal(InputError):
    def __init__(self, code: int, reason: str) -> None:
        super().__init__(reason)
        self.code = code


class PlannerServices:
    """``allocate`` and ``edit_task``. In a simulation, ``arenas`` names the tasks that can run."""

    def __init__(
        self,
        node: FleetNode,
        planner: Planner,
        fleet: Callable[[], Fleet],
        changed: Callable[[], None],
        arenas: Collection[str] | None,
    ) -> None:
        self._planner = planner
        self._fleet = fleet
        self._changed = changed
        self._arenas = arenas
        self._node = node
        self._tick: Future = Future()
        self._requests: deque[object] = deque()
        node.every(_POLL, self._wake)
        group = ReentrantCallbackGroup()  # While a request waits, other callbacks run.
        allocate, edit = partial(self._answer, self._allocate), partial(self._answer, self._edit)
        node.create_service(Allocate, "allocate", allocate, callback_group=group)
        node.create_service(EditTask, "edit_task", edit, callback_group=group)

    async def _answer(self, serve: Callable[[M, R], Awaitable[None]], request: M, response: R) -> R:
        """Serve the requests one at a time, in their order."""
        self._requests.append(request)
        while self._requests[0] is not request:
            await self._tick
        try:
            await serve(request, response)
        except InputError as error:
            response.error_code = getattr(error, "code", response.INVALID_REQUEST)
            response.error_msg = str(error)
        except RunError as error:
            self._node.failure = error
            response.error_code, response.error_msg = EditTask.Response.NOT_POSSIBLE, str(error)
        self._requests.popleft()
        return response

    async def _solved(self, solve: Callable[[], T]) -> T:
        running = in_background(solve)
        while not running.done():
            await self._tick
        return running.result()

    def _wake(self) -> None:
        if self._requests:
            over, self._tick = self._tick, Future()
            over.set_result(None)

    async def _allocate(self, request: Allocate.Request, response: Allocate.Response) -> None:
        own = [item.task for item in self._planner.task_list.items.values()]
        tasks = [decode.task(task) for task in request.tasks] or own
        asked = _asked(request, tasks, self._planner.mission.type_names * (not request.tasks))
        if (needed := sum(task.min_robots for task in tasks)) > asked.robots:
            raise _Refusal(
                response.TOO_FEW_ROBOTS,
                f"these tasks need at least {needed:,} robots, but there are {asked.robots:,}",
            )
        try:
            plan = await self._solved(partial(plan_mission, asked, _earlier(request, asked)))
        except ShortageError as error:
            raise _Refusal(response.TOO_FEW_ROBOTS, str(error)) from None
        best = plan.totals
        if request.types:
            response.teams_by_type = plan.teams.ravel().tolist()
            response.idle_by_type = plan.idle.tolist()
        response.gap = best.gap
        response.tasks = [task.name for task in tasks]
        response.teams = list(best.teams)
        response.idle = best.idle
        response.performance = best.performance
        response.log_performance = best.log_performance
        response.method = best.method

    async def _edit(self, request: EditTask.Request, response: EditTask.Response) -> None:
        if self._planner.finished:
            raise _Refusal(response.NOT_POSSIBLE, "the mission is over")
        await self._solved(self._planner.checker(self._edited(request, response), self._fleet()))
        self._planner.edit(self._edited(request, response))  # A round may have ended meanwhile.
        self._changed()

    def _edited(self, request: EditTask.Request, codes: EditTask.Response) -> TaskList:
        task_list, name = self._planner.task_list, request.task.name
        old = task_list.items.get(name)
        if request.action not in (request.ADD, request.CHANGE, request.REMOVE):
            raise InputError(f"action is {request.action}; use 1 (ADD), 2 (CHANGE) or 3 (REMOVE)")
        if request.action == request.ADD and old:
            raise _Refusal(codes.DUPLICATE_TASK, f"there is a task {name!r} already; use CHANGE")
        if request.action != request.ADD and not old:
            known = ", ".join(map(repr, task_list.items))
            raise _Refusal(codes.UNKNOWN_TASK, f"there is no task {name!r}; there are {known}")
        if request.action == request.REMOVE:
            return task_list.without(name)
        task = decode.task(request.task, old.task.curve if old else None)
        # What a mission file would refuse could not be read back from refitted.yaml.
        is_plain = len(name) <= MAX_NAME_LENGTH and name == name.strip() and name.isprintable()
        if not (old or is_plain):
            raise InputError(
                f"a task's name is at most {MAX_NAME_LENGTH:,} printable characters, "
                "with no space at either end"
            )
        problem_of(replace(self._planner.mission, tasks=(task,)))
        if task.kind.votes and (task.schedule or self._planner.mission.objective == "wait"):
            raise InputError(f"task {name!r}: a vote has no queue; set its controller to external")
        rule, in_use = split_controller(task.controller)[0], task_list.items.values()
        if rule in BUILT_IN:
            new_rule(task.controller)
        elif rule not in (*KINDS, *(split_controller(i.task.controller)[0] for i in in_use)):
            raise InputError(
                f"task {name!r}: controller is {task.controller!r}; choose one of "
                f"{', '.join((*BUILT_IN, *KINDS))}, or a rule that a task has already"
            )
        has_route = any(other.name == name for other in self._planner.mission.site_tasks)
        if task.kind.on_site != has_route and (task.kind.on_site or self._arenas is not None):
            raise _Refusal(codes.NOT_POSSIBLE, "only the mission's file says which tasks haul")
        if self._arenas is not None and (name not in self._arenas or not task.kind.has_nodes):
            raise _Refusal(codes.NOT_POSSIBLE, f"this simulation has no arena for {name!r}")
        return task_list.with_task(task)


def _asked(request: Allocate.Request, tasks: Sequence[Task], own_types: Sequence[str]) -> Mission:
    """Return the mission in a request. ``own_types`` are those that its tasks are known to have."""
    if len(request.types) != len(request.counts) or not all(request.types):
        raise InputError("types and counts need a name and a number for each type")
    if len(own_types) > 1 and not request.types:
        raise InputError(f"this fleet has types; give types and counts for {', '.join(own_types)}")
    mission = Mission(request.robots, tuple(tasks), (), request.epsilon, request.objective)
    mission = replace(mission, move_cost=request.move_cost)
    fleet = (request.types, request.counts) if request.types else (own_types, [request.robots])
    return mission.with_types(map(RobotType, *fleet)) if fleet[0] else mission


def _earlier(request: Allocate.Request, mission: Mission) -> Earlier | None:
    types, counts = mission.type_names or ("",), iter(request.previous)
    if len(request.previous) not in (0, needed := len(mission.tasks) * len(types)):
        raise InputError(f"previous needs {needed:,} counts, one for each task and type, or none")
    if not request.previous:
        return None
    return {task.name: {kind: next(counts) for kind in types} for task in mission.tasks}
