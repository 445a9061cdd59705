"""What ``run`` shows while it goes on."""

from types import TracebackType

from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn, TimeElapsedColumn

from swarmsplit.cli.output import notices
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.run_folder import RunFolder


class RunProgress:
    """A bar of rounds on a terminal, and a line for each plan and outcome in the run folder."""

    def __init__(self, mission: Mission, folder: RunFolder, *, verbose: bool) -> None:
        self._folder, self._rounds, self._verbose = folder, mission.rounds, verbose
        self._size, history = folder.size(), folder.history()
        self.closed = history.refits[-1].round if history.refits else 0
        self._planned, self._outcomes = self.closed, len(history.outcomes)
        columns = SpinnerColumn(), "Rounds", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
        self._bar = Progress(
            *columns,
            console=notices,
            transient=True,
            refresh_per_second=4,
            disable=not notices.is_terminal,
        )
        self._task = self._bar.add_task("", total=mission.rounds, completed=self.closed)

    def __enter__(self) -> "RunProgress":
        self._bar.start()
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._bar.live.stop()

    def look(self) -> None:
        """Say what is new in the folder."""
        if (size := self._folder.size()) == self._size:
            return
        self._size, history = size, self._folder.history()
        news, self._outcomes = history.outcomes[self._outcomes :], len(history.outcomes)
        for plan in history.plans:
            if plan.round > self._planned:
                self._planned = plan.round
                teams = "".join(f"{team.task.name} {len(team.robots)}, " for team in plan.teams)
                _say(f"Round {plan.round} of {self._rounds}: {teams}idle {len(plan.idle)}")
            for outcome in news:
                if outcome.round == plan.round:
                    _say(f"  {outcome.task}: {outcome.summary()}")
        if history.refits:
            self._bar.update(self._task, completed=history.refits[-1].round)

    def count(self, closed: int) -> None:
        """Show that ``closed`` rounds are over; without a terminal, at each tenth."""
        self._bar.update(self._task, completed=closed)
        is_tenth = closed * 10 // self._rounds > (closed - 1) * 10 // self._rounds
        if is_tenth and not notices.is_terminal:
            _say(f"Round {closed} of {self._rounds} is over")

    def log(self, line: str) -> None:
        """Pass on a line of a node's log, if it is a warning or all are wanted."""
        if self._verbose or line.startswith(("[WARN]", "[ERROR]", "[FATAL]")):
            _say(line)


def _say(text: str) -> None:
    notices.print(text, soft_wrap=True)
