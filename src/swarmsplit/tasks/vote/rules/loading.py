"""Load users' rules: from the files that they name here, and from installed packages.

Nothing else loads code. A name in a mission or a message only picks among what was loaded.
"""

import linecache
import sys
from collections.abc import Iterable
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType

from swarmsplit.errors import InputError
from swarmsplit.files.text import decode, read_bytes
from swarmsplit.tasks.vote.rules.choice import BROKEN, failure
from swarmsplit.tasks.vote.rules.rule import DEFINED, Rule

GROUP = "swarmsplit.rules"


def load_rules(paths: Iterable[Path | str] = ()) -> None:
    """Define the rules of all installed packages, and those in these files."""
    _load_installed()
    for path in paths:
        _load_file(Path(path).expanduser())


def rules_in(path: Path) -> list[str]:
    """Return the names of the rules that a file defines, which is loaded if it was not."""
    return _load_file(path.expanduser())


def installed_names() -> list[str]:
    """Return the names of the installed rules, without loading them."""
    return [entry.name for entry in entry_points(group=GROUP)]


@cache
def _load_installed() -> None:
    for entry in entry_points(group=GROUP):
        try:
            if isinstance(rule := entry.load(), type) and issubclass(rule, Rule):
                DEFINED.setdefault(entry.name, rule)
        except Exception as error:  # One broken package must not stop the other controllers.
            BROKEN[entry.name] = failure(f"the installed rule {entry.name} cannot be loaded", error)


@cache  # The nodes of one process share it.
def _load_file(path: Path) -> list[str]:
    text, module = decode(read_bytes(path), path), ModuleType(f"swarmsplit_rule_{path.stem}")
    module.__file__, before = str(path), dict(DEFINED)
    # Errors and caches then go by the text that was run, in whatever encoding it was saved.
    linecache.cache[str(path)] = len(text), None, text.splitlines(keepends=True), str(path)
    sys.path.append(str(path.absolute().parent))  # For the files beside it.
    sys.modules[module.__name__] = module
    try:
        exec(compile(text, path, "exec"), vars(module))
    except Exception as error:
        raise failure("cannot be loaded", error) from None
    finally:
        del sys.modules[module.__name__]  # So a worker is sent the rule, and need not find it.
    if before == DEFINED:
        raise InputError(f"{path}: defines no rule; write a class such as Mine(swarmsplit.Rule)")
    return [name for name, rule in DEFINED.items() if rule is not before.get(name)]
