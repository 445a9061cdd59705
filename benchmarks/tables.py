"""How quickly a table beyond the row limit is refused: JSON against CSV, as whole commands."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROWS = 800_000  # As JSON, that is close to the largest file that is opened at all.
MOST = 2.0


def forms():
    pairs = [(row % 40 + 1, row % 997 + 0.5) for row in range(ROWS)]
    records = [f'{{"robots": {n}, "picks": {value}}}' for n, value in pairs]
    yield "CSV", "\n".join(["robots,picks", *(f"{n},{value}" for n, value in pairs)])
    yield "JSON records", f"[{', '.join(records)}]"
    yield "JSON records under a key", f'{{"results": [{", ".join(records)}]}}'
    yield "JSON Lines", "\n".join(records)
    yield (
        "JSON columns",
        '{{"robots": {}, "picks": {}}}'.format(*map(list, zip(*pairs, strict=True))),
    )


def refuse(path):
    """Return the processor seconds and the megabytes that `fit` takes to refuse the file."""
    command = sys.executable, "-m", "swarmsplit", "fit", path
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        said, used = process.stderr.read(), os.wait4(process.pid, 0)[2]
    assert "beyond the limit" in said, said
    return used.ru_utime + used.ru_stime, used.ru_maxrss / 1024


def main():
    with tempfile.TemporaryDirectory() as folder:
        if not os.fork():  # A command's peak memory would start from that of its parent.
            for number, (name, text) in enumerate(forms()):
                Path(folder, f"{number} {name}").write_text(text)
            os._exit(0)
        os.wait()
        found = {path.name[2:]: refuse(path) for path in sorted(Path(folder).iterdir())}
    for name, (seconds, megabytes) in found.items():
        print(f"{name:26}{seconds:5.1f} s {seconds / found['CSV'][0]:5.2f}x {megabytes:6.0f} MB")
    return max(seconds for seconds, _ in found.values()) > MOST * found["CSV"][0]


if __name__ == "__main__":
    sys.exit(main())
