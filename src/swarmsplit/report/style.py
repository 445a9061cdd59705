"""What all plots share: colours, text that stays text, and how a figure is made and saved."""

import io
import warnings
from pathlib import Path

from matplotlib.figure import Figure

from swarmsplit.errors import InputError
from swarmsplit.files.durable import write_whole

COLOURS = ("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#F0E442", "#000000")
"""Okabe and Ito's palette, which colour-blind readers can tell apart."""
IDLE = "#D9D9D9"
"""The colour of robots that have no task."""
FORMATS = ("png", "svg", "pdf")


def plain(text: str) -> str:
    """Return ``text`` such that Matplotlib prints it as it is, in a title or in a legend."""
    escaped = text.replace("$", r"\$")
    # A legend drops labels that start with an underscore; a zero-width space keeps them.
    return f"\u200b{escaped}" if escaped.startswith("_") else escaped


def new_figure(width: float = 7.0, height: float = 4.2) -> Figure:
    """Return an empty figure of this size in inches, which lays itself out."""
    return Figure(figsize=(width, height), dpi=150, layout="constrained")


def check_figure_path(path: Path) -> None:
    """Refuse a path that no figure can be saved to. Call this before any long work."""
    if path.suffix[1:].lower() not in FORMATS:
        endings = ", ".join(f".{ending}" for ending in FORMATS)
        raise InputError(f"{path}: a plot's name ends in one of {endings}")
    if path.is_dir():
        raise InputError(f"{path}: is a folder; give the name of a file")
    if not path.parent.is_dir():
        raise InputError(f"{path}: there is no folder {path.parent}; create it first")


def render(figure: Figure, kind: str = "png") -> bytes:
    """Return the figure as the content of a file of one of the ``FORMATS``."""
    content = io.BytesIO()
    with warnings.catch_warnings():
        # A name in a script that the font lacks is drawn as boxes, which is warning enough.
        warnings.filterwarnings("ignore", message="Glyph .* missing from")
        figure.savefig(content, format=kind)
    return content.getvalue()


def save_figure(figure: Figure, path: Path) -> None:
    """Write the figure to ``path``, whole or not at all, in the format that its name says."""
    check_figure_path(path)
    write_whole(path, render(figure, path.suffix[1:].lower()))
