"""The lists of dependencies agree with setup.py."""

import ast
import re
from pathlib import Path

from packaging.requirements import Requirement
from packaging.version import Version

ROOT = Path(__file__).parents[1]
ROSDEP_NAMES = {"pillow": "pil", "pyyaml": "yaml"}


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def lower_bounds():
    """Return the lowest version of each requirement of setup.py, but for the pinned ROS wheels."""
    nodes = list(ast.walk(ast.parse(read("setup.py"))))
    lists = [
        node.value
        for node in nodes
        if (isinstance(node, ast.keyword) and node.arg in ("install_requires", "extras_require"))
        or (isinstance(node, ast.Assign) and isinstance(node.value, ast.List))
    ]
    texts = [
        item.value
        for each in lists
        for node in ast.walk(each)
        if isinstance(node, ast.List)
        for item in node.elts
        if isinstance(item, ast.Constant) and not item.value.startswith("ros-")
    ]
    bounds = {}
    for needed in map(Requirement, texts):
        lowest = [limit.version for limit in needed.specifier if limit.operator == ">="]
        assert len(lowest) == 1, f"{needed} needs one lower bound"
        bounds[needed.name.lower()] = Version(lowest[0])
    assert {"typer", "numba", "rosbags", "dask"} <= bounds.keys()
    return bounds


def test_the_lowest_constraints_are_the_lower_bounds():
    bounds_part = read("constraints-lowest.txt").split("\n\n")[0]
    pins = re.findall(r"^([\w.-]+)==(\S+)$", bounds_part, re.MULTILINE)
    assert {name.lower(): Version(version) for name, version in pins} == lower_bounds()


def test_the_workspace_recipe_installs_all_but_dask():
    keys = set(re.findall(r"<exec_depend>python3-(\w+)<", read("package.xml")))
    (pip,) = re.findall(
        r"^pip install (?!'\.)(.*)", read("docs/getting-started/install.md"), re.MULTILINE
    )
    by_pip = {Requirement(word.strip("'")).name for word in pip.split()}
    lacking = {name for name in lower_bounds() if ROSDEP_NAMES.get(name, name) not in keys | by_pip}
    assert lacking == {"dask"}
