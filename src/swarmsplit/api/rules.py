"""Say which of the user's rule files played no part."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from swarmsplit.files.wording import listed


def unused_rules(paths: Iterable[Path], controllers: Iterable[str], remedy: str) -> Iterator[str]:
    """Yield a warning for each file that has none of the ``controllers``.

    It ends with the ``remedy`` and the names of the file's rules.
    """
    from swarmsplit.tasks.vote.rules.loading import rules_in

    used = {controller.partition("(")[0] for controller in controllers}
    for path in dict.fromkeys(paths):
        if used.isdisjoint(names := rules_in(path)):
            what = "rules were" if names[1:] else "rule was"
            yield f"{path}: its {what} not used; {remedy} {listed(names)}"
