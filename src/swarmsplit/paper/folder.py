"""The folder of a reproduction, in which nothing of the user's is ever replaced."""

import hashlib
import json
import os
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from swarmsplit.errors import InputError
from swarmsplit.files.durable import write_whole
from swarmsplit.paper.figures import FIGURES
from swarmsplit.paper.findings import Findings
from swarmsplit.paper.tables import TABLES, csv_table, summary
from swarmsplit.report.style import render

VERSION = 1
_RECEIPT = ".reproduce.json"
_ADVICE = "move it, or name another folder with --out"
SUMMARY = "summary.json"
NAMES = (*(f"{name}.png" for name in FIGURES), *(f"{name}.csv" for name in TABLES), SUMMARY)


@dataclass(frozen=True)
class Folder:
    """Where one reproduction goes. A hidden receipt lists the digests of the files written.

    A file is replaced only if it is as it was written, by a quick run or by this same full one.
    """

    path: Path
    seed: int
    quick: bool

    def prepare(self, names: Iterable[str]) -> set[str]:
        """Make the folder, or refuse it. Return the digests of the files that will be replaced."""
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=self.path).close()
            ours, full_seed = self._read_receipt()
            present = {
                n: _file_digest(self.path / n) for n in names if os.path.lexists(self.path / n)
            }
        except (FileExistsError, NotADirectoryError):
            raise InputError(f"{self.path}: a file is in the way; --out names a folder") from None
        except OSError as error:
            raise InputError(f"{self.path}: cannot write here: {error.strerror}") from None
        for name, digest in present.items():
            if digest not in ours:
                raise InputError(f"{self.path / name}: is not as `reproduce` wrote it; {_ADVICE}")
        if present and full_seed is not None and (self.quick or full_seed != self.seed):
            raise InputError(f"{self.path}: holds the full campaign of seed {full_seed}; {_ADVICE}")
        return set(present.values())

    def write(self, files: Mapping[str, bytes]) -> None:
        """Write the files, after a second look: the folder may have changed during a campaign."""
        # The receipt comes first and covers old and new, so an interruption disowns no file.
        digests = self.prepare(files) | {_digest(content) for content in files.values()}
        receipt = {"version": VERSION, "seed": self.seed, "quick": self.quick}
        write_whole(self.path / _RECEIPT, json.dumps(receipt | {"sha256": sorted(digests)}))
        for name, content in files.items():
            write_whole(self.path / name, content)

    def _read_receipt(self) -> tuple[set[str], int | None]:
        """Return the digests, and the seed if they are those of a full campaign."""
        path = self.path / _RECEIPT
        if not os.path.lexists(path):
            return set(), None
        try:
            receipt = json.loads(path.read_bytes())
            if receipt["version"] == VERSION:
                return set(receipt["sha256"]), None if receipt["quick"] else int(receipt["seed"])
        except (OSError, ValueError, KeyError, TypeError):
            pass
        raise InputError(f"{path}: is damaged, or from another version; {_ADVICE}")


def _file_digest(path: Path) -> str:
    is_plain = path.is_file() and not path.is_symlink()
    return _digest(path.read_bytes()) if is_plain else "no plain file"


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def contents(findings: Findings) -> dict[str, bytes]:
    """Return what each of the files in ``NAMES`` holds."""
    files = {}
    for name, draw in FIGURES.items():
        figure = draw(findings)
        if findings.quick:
            figure.suptitle("Quick mode: few trials, so noisy", x=0.01, ha="left", size="small")
        files[f"{name}.png"] = render(figure)
    for name, rows in TABLES.items():
        files[f"{name}.csv"] = csv_table(rows(findings)).encode()
    files[SUMMARY] = f"{json.dumps(summary(findings), indent=2)}\n".encode()
    return files
