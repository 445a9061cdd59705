"""What recording and markers together cost the demo, in interleaved runs. Exit 1 on a miss."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TARGET, PAIRS = 1.25, 3


def demo(flag: str) -> tuple[float, float]:
    """Return the seconds of the rounds alone, and of the whole command."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "run")
        command = [sys.executable, "-m", "swarmsplit", "run", "demo", "--out", out, "--json", flag]
        start = time.perf_counter()
        done = subprocess.run(command, check=True, capture_output=True, timeout=1800)
        return json.loads(done.stdout)["seconds"], time.perf_counter() - start


def main() -> int:
    pairs = [(demo("--no-record"), demo("--record")) for _ in range(PAIRS)]
    ratios = []
    for index, what in enumerate(("rounds", "whole command")):
        plain, recorded = (statistics.median(pair[n][index] for pair in pairs) for n in (0, 1))
        ratios.append(recorded / plain)
        print(
            f"{what}: {plain:.1f} s without, {recorded:.1f} s with: {ratios[-1] - 1:+.0%}, "
            f"target <= {TARGET - 1:+.0%}: {'met' if ratios[-1] <= TARGET else 'MISSED'}"
        )
    return 0 if max(ratios) <= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
