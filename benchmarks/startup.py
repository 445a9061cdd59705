"""`swarmsplit plan` on a small mission, against importing the libraries that it needs.

Times are CPU seconds of fresh processes, the median of interleaved runs. Exit status 1 on a miss.
"""

import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

TARGET, RUNS = 1.5, 11
IMPORTS = "import numpy, scipy.special, pydantic, yaml, typer, rich.table"
MISSION = """
robots: 30
tasks:
  - {name: survey, curve: {type: jury, p: 0.6017}}
  - {name: haul, curve: {type: usl, alpha: 0.6, beta: 0.0016}}
  - {name: sweep, curve: {type: linear, lambda: 0.97}}
"""


def seconds(*arguments: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True, timeout=120)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        mission = Path(folder) / "mission.yaml"
        mission.write_text(MISSION)
        runs = [
            (seconds("-c", IMPORTS), seconds("-m", "swarmsplit", "plan", str(mission)))
            for _ in range(RUNS + 1)
        ]
    # The first run fills the caches of bytecode and files.
    imports, plan = map(statistics.median, zip(*runs[1:], strict=True))
    ratio = plan / imports
    print(f"imports {imports * 1e3:.0f} ms, swarmsplit plan {plan * 1e3:.0f} ms")
    print(f"  ratio {ratio:.2f}x   target <= {TARGET}x   {'met' if ratio <= TARGET else 'MISSED'}")
    return 0 if ratio <= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
