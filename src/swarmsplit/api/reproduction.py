"""``reproduce``: the paper's tables and figures, from our own simulations."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from pathlib import Path

from swarmsplit.files.text import Notify
from swarmsplit.paper import campaign
from swarmsplit.paper.findings import Findings
from swarmsplit.paper.folder import NAMES, Folder, contents
from swarmsplit.sim.sweep import Sweep


def reproduce(
    out: Path,
    quick: bool,
    seed: int,
    workers: int | None,
    scheduler: str | None,
    progress: Callable[[Mapping[campaign.Series, Sweep]], AbstractContextManager],
    tell: Notify,
) -> Findings:
    (folder := Folder(out, seed, quick)).prepare(NAMES)
    effort = campaign.QUICK if quick else campaign.FULL
    sweeps = {each: campaign.sweep_of(each, effort, seed) for each in campaign.every_series()}
    with progress(sweeps) as advance:
        measured = campaign.run_campaign(
            sweeps, workers=workers, scheduler=scheduler, progress=advance, notify=tell
        )
    tell("fitting, planning and drawing")
    folder.write(contents(findings := Findings.of(measured, seed=seed, quick=quick)))
    campaign.forget(measured)
    return findings
