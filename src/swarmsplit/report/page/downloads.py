"""The CSV tables inside the page, so that they travel with it."""

import io
import zipfile
from base64 import b64encode
from collections.abc import Mapping

from swarmsplit.report.page.markup import Html, section, tag

_LARGEST_PLAIN, _LARGEST_ZIPPED = 150_000, 500_000  # bytes
_CONTENTS = {
    "outcomes.csv": "What each team decided, and how long it took",
    "plans.csv": "Who worked on what, and what was expected",
    "curves.csv": "Every refit, with its parameters and band",
}


def downloads_section(tables: Mapping[str, bytes]) -> Html:
    links = (
        tag("li", _link(name, content), tag("small", _CONTENTS[name]))
        for name, content in tables.items()
    )
    lead = "The records behind this page, at full precision."
    return section("data", "The data", lead, tag("ul.downloads", links))


def _link(name: str, content: bytes) -> Html:
    kind = "text/csv;charset=utf-8"
    if len(content) > _LARGEST_PLAIN:
        content, kind = _zipped(name, content), "application/zip"
        if len(content) > _LARGEST_ZIPPED:
            return tag("span", f"{name} is too large for this page, and was written beside it")
        name += ".zip"
    return tag("a", name, download=name, href=f"data:{kind};base64,{b64encode(content).decode()}")


def _zipped(name: str, content: bytes) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        # A ZipInfo has a fixed date, so the same run gives the same page.
        archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
