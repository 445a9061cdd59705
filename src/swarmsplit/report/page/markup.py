"""HTML in which text stays text: whatever is not already markup is escaped."""

from collections.abc import Iterable
from html import escape
from typing import TypeAlias


class Html(str):
    """Markup, as opposed to text."""


Content: TypeAlias = "str | Iterable[Content] | None"


def join(*content: Content) -> Html:
    """Return markup, text and nested lists of them as one piece. ``None`` is nothing."""
    return Html("".join(map(_markup, content)))


def tag(kind: str, /, *content: Content, **attributes: object) -> Html:
    """Return an element. ``"p.note"`` has a class, and ``aria_label`` is written with a hyphen."""
    element, *classes = kind.split(".")
    written = "".join(
        f' {key.replace("_", "-")}="{escape(str(value))}"'
        for key, value in {"class": " ".join(classes) or None, **attributes}.items()
        if value is not None
    )
    end = "" if element == "input" else f"{join(*content)}</{element}>"
    return Html(f"<{element}{written}>{end}")


def name(text: str) -> Html:
    """Return a user's name for something, kept from turning the text around it right to left."""
    return tag("bdi", text, title=text if len(text) > 25 else None)  # The styles cut it short.


def section(anchor: str, title: str, lead: Content, *content: Content) -> Html:
    return tag("section", tag("h2", title), tag("p.lead", lead), content, id=anchor)


def card(title: str, subtitle: Content, *content: Content) -> Html:
    """Return one task's figure."""
    caption = tag("figcaption", tag("h3", name(title)), tag("p", subtitle))
    return tag("figure", caption, tag("div", content))


def legend(**keys: str | None) -> Html:
    """Return a key from styles to their meanings."""
    entries = (tag("li", tag(f"i.key.{style}"), text) for style, text in keys.items() if text)
    return tag("ul.legend", entries)


def table(style: str, headings: Iterable[Content], rows: Iterable[Iterable[Content]]) -> Html:
    """Return a table whose first column names its rows, and which scrolls if it is too wide."""
    head = tag("tr", (tag("th", heading, scope="col") for heading in headings))
    body = (
        tag("tr", tag("th", first, scope="row"), (tag("td", cell) for cell in cells))
        for first, *cells in rows
    )
    return tag("div.scroll", tag(f"table.{style}", tag("thead", head), tag("tbody", body)))


def _markup(content: Content) -> str:
    if isinstance(content, str):
        return content if isinstance(content, Html) else escape(content, quote=False)
    return "" if content is None else join(*content)
