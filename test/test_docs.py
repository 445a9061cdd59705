"""The manual's examples run, its links lead somewhere, and it lists every parameter.

A `python` or `sh` block is run, page by page and in order. A block that starts with `# file: NAME`
is saved under that name. A `bash` block needs what a test does not have: ROS's tools, a cluster,
hardware, or minutes.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from swarmsplit.ros.parameters import BY_NODE

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


RUNNABLE = [page for page in PAGES if {"sh", "python"} & {kind for kind, _ in blocks(page)}]


@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, ros_environment):
    for folder in ("config", "worlds", "examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {**ros_environment, "PATH": path, "XDG_CACHE_HOME": str(tmp_path / "cache")}
    script = ""
    for kind, code in blocks(page):
        if named := re.match(r"# file: (\S+)", code):
            (tmp_path / named[1]).write_text(code, encoding="utf-8")
        elif kind in ("sh", "python"):
            # A page's Python blocks build on each other.
            script += code if kind == "python" else ""
            command = ["sh", "-ec", code] if kind == "sh" else [sys.executable, "-c", script]
            done = subprocess.run(
                command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=600
            )
            assert done.returncode == 0, f"{code}\n{done.stderr}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_readme_leads_to_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_every_node_parameter_is_documented():
    declared = {parameter.name for node in BY_NODE.values() for parameter in node}
    manual = (ROOT / "docs/ros.md").read_text() + (ROOT / "docs/bags.md").read_text()
    assert {"mission", "wait_for", "lost_after"} <= declared
    assert {name for name in declared if f"`{name}`" not in manual} == set()
