"""What ``run`` shows while it goes on, and when it is done."""

from pathlib import Path

from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn, TimeElapsedColumn

from swarmsplit.curves import describe
from swarmsplit.files.wording import count, duration
from swarmsplit.mission.mission import FOREVER, Mission
from swarmsplit.printing.terminal import notices, results, tell
from swarmsplit.printing.text import TextTable, show
from swarmsplit.records.journal import JsonObject
from swarmsplit.records.rounds import History, Outcome, Plan
from swarmsplit.records.run_folder import RunFolder
from swarmsplit.records.work_done import work_done


class RunProgress:
    """A bar of rounds on a terminal, and a line for each plan and outcome in the run folder."""

    def __init__(self, mission: Mission, folder: RunFolder, *, verbose: bool) -> None:
        self._folder, self._rounds, self._verbose = folder, mission.rounds, verbose
        self._read_to: dict[Path, int] = {}
        refits = folder.recent(1, self._read_to).refits
        self.closed = self._planned = refits[-1].round if refits else 0
        columns = SpinnerColumn(), "Rounds", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
        self._bar = Progress(
            *columns,
            console=notices,
            transient=True,
            refresh_per_second=4,
            disable=not notices.is_terminal,
        )
        self._task = self._bar.add_task(
            "", total=None if mission.rounds == FOREVER else mission.rounds, completed=self.closed
        )

    def __enter__(self) -> "RunProgress":
        self._bar.start()
        return self

    def __exit__(self, *error: object) -> None:
        self._bar.live.stop()

    def look(self) -> None:
        """Say what is new in the folder."""
        news = self._folder.history(self._read_to)
        records: list[Plan | Outcome] = [*news.plans, *news.outcomes]
        for record in sorted(records, key=lambda record: record.round):
            if isinstance(record, Outcome):
                tell(f"  {record.task}: {record.summary()}")
            elif record.round > self._planned:
                self._planned = record.round
                of = f" of {self._rounds}" * (self._rounds != FOREVER)
                tell(f"Round {record.round}{of}: {record.summary()}")
        if news.refits:
            self._bar.update(self._task, completed=news.refits[-1].round)

    def count(self, closed: int) -> None:
        """Show that ``closed`` rounds are over; without a terminal, at each tenth."""
        self._bar.update(self._task, completed=closed)
        is_tenth = closed * 10 // self._rounds > (closed - 1) * 10 // self._rounds
        if is_tenth and not notices.is_terminal:
            tell(f"Round {closed} of {self._rounds} is over")

    def log(self, line: str) -> None:
        """Pass on a line of a node's log, if it is a warning or all are wanted."""
        if self._verbose or line.startswith(("[WARN]", "[ERROR]", "[FATAL]")):
            tell(line)


def summary(history: History) -> JsonObject:
    """Return the run in figures, as ``--json`` prints it."""
    learned = {e.task: e.curve for refit in history.refits for e in refit.estimates}
    tasks: dict[str, JsonObject] = {}
    for outcome in history.outcomes:
        task = tasks.setdefault(outcome.task, {"teams": [], "correct": 0, "timeouts": 0})
        task["teams"].append(outcome.team_size)
        task["correct"] += bool(outcome.correct)
        task["timeouts"] += outcome.timed_out
    for name, curve in learned.items():
        tasks[name]["curve"] = curve.to_spec()
    for work in work_done(history):
        figures = {"arrived": work.arrived, "done": work.done, "waiting": work.waiting}
        tasks[work.name] |= figures | {"mean_wait": work.mean_wait}
    return {
        "rounds": len(history.refits),
        "robot_steps": sum(outcome.team_size * outcome.steps for outcome in history.outcomes),
        "seconds": history.seconds,
        "tasks": tasks,
    }


def results_table(history: History) -> TextTable:
    """Return each task's teams, how they did, and its refitted curve."""
    curves = {e.task: describe(e.curve) for refit in history.refits for e in refit.estimates}
    by_task: dict[str, list[Outcome]] = {}
    for outcome in history.outcomes:
        by_task.setdefault(outcome.task, []).append(outcome)
    rows = [
        (
            task,
            _teams(own),
            _result(own),
            f"{sum(o.timed_out for o in own):,}",
            curves.get(task, ""),
        )
        for task, own in by_task.items()
    ]
    headings = "Task", "Teams", "Result", "Time-outs", "Refitted curve"
    return TextTable(headings, rows, ["Teams", "Refitted curve"])


def print_results(history: History) -> None:
    if work := work_done(history):
        rows = [
            (
                task.name,
                _teams([outcome for outcome in history.outcomes if outcome.task == task.name]),
                *(
                    "" if n is None else f"{n:,.0f}"
                    for n in (task.arrived, task.done, task.waiting)
                ),
                "" if task.mean_wait is None else duration(task.mean_wait),
            )
            for task in work
        ]
        headings = "Task", "Teams", "Arrived", "Done", "Waiting", "Mean wait"
        alerts = [text for task in work for text in task.alerts(history.plans[-1].unit, past=True)]
        show([TextTable(headings, rows, ["Teams"]), *alerts], results)
        if all(outcome.work for outcome in history.outcomes):
            return
    steps = f"{summary(history)['robot_steps']:,} robot-steps in {history.seconds:.1f} s"
    show([results_table(history), f"{count(len(history.refits), 'round')}, {steps}"], results)


def _teams(outcomes: list[Outcome]) -> str:
    if len(sizes := [outcome.team_size for outcome in outcomes]) <= 4:
        return ", ".join(map(str, sizes))
    return f"{min(sizes)} to {max(sizes)}, last {sizes[-1]}" if len({*sizes}) > 1 else str(sizes[0])


def _result(outcomes: list[Outcome]) -> str:
    if reports := [o.performance for o in outcomes if o.performance is not None]:
        return f"{sum(reports) / len(reports):.4g} on average"
    judged = [o.correct for o in outcomes if o.correct is not None]
    return f"{sum(judged):,} of {len(judged):,} correct" if judged else "not judged"
