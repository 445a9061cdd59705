"""The manual's examples run, its links lead somewhere, and its reference is complete.

A `python` or `sh` block is run, page by page and in order. A block that starts with `# file: NAME`
is saved under that name. A `bash` block needs what a test does not have: ROS's tools, a cluster,
hardware, or minutes.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import fields
from importlib import import_module
from pathlib import Path

import pytest
import typer

import swarmsplit
from swarmsplit.cli.main import COMMANDS
from swarmsplit.curves import FAMILIES
from swarmsplit.mission import curve_entry, schema
from swarmsplit.ros.parameters import BY_NODE
from swarmsplit.tasks.transport import site_file
from swarmsplit.tasks.transport.site import Vehicle
from swarmsplit.tasks.vote import world_file
from swarmsplit.tasks.vote.model import RobotModel

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
SAVED_JSON = re.compile(r"swarmsplit (\w+) (?:.|\\\n)*--json > (\S+)")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def links(page):
    """Return the file and the anchor of each link that stays in the repository."""
    found = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page))
    return [((page.parent / file).resolve() if file else page, anchor) for file, anchor in found]


def sections(page):
    """Return the text under each heading, by the heading's anchor."""
    _, *parts = re.split(r"^#+ (.*)", prose(page), flags=re.MULTILINE)
    anchors = [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in parts[::2]]
    return dict(zip(anchors, parts[1::2], strict=True))


def missing(names, page, *anchors):
    """Return the names that are not in these sections of a reference page, set as code.

    A section includes those on the same page that it links to, such as the shared flags.
    """
    texts = sections(DOCS / "reference" / page)
    text = "".join(texts[anchor] for anchor in anchors)
    text += "".join(texts[anchor] for anchor in re.findall(r"\]\(#(.*?)\)", text))
    code = re.findall(r"`([^`]*)`", text)
    return set(names) - {*code, *re.findall(r"--[\w-]+", " ".join(code))}


def missing_from_json(command, keys):
    return missing(set(keys) - {"version"}, "json.md", command)


RUNNABLE = [page for page in PAGES if {"sh", "python"} & {kind for kind, _ in blocks(page)}]


@pytest.mark.parametrize("page", RUNNABLE, ids=name_of)
def test_the_examples_run(page, tmp_path, ros_environment):
    for folder in ("config", "maps", "worlds", "examples"):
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
            # This checks the JSON of commands that simulate, at no further cost.
            for name, file in SAVED_JSON.findall(code):
                printed = json.loads((tmp_path / file).read_bytes())
                assert missing_from_json(name, [*printed, *printed.get("sweeps", [{}])[0]]) == set()


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_the_links_lead_somewhere(page):
    for target, anchor in links(page):
        assert target.exists(), target
        assert not anchor or anchor in sections(target), f"{target}#{anchor}"


def test_the_readme_leads_to_the_contents_and_those_to_every_page():
    contents = DOCS / "README.md"
    assert contents in dict(links(ROOT / "README.md"))
    assert set(PAGES[1:]) - {contents, *dict(links(contents))} == set()


def test_the_files_that_the_manual_names_exist():
    folders = "benchmarks|config|examples|rehearsal|src|test"
    text = "".join(map(prose, PAGES))
    named = re.findall(rf"`(?:python |pytest )?((?:{folders})/[\w./]*)", text)
    assert {path for path in named if not (ROOT / path).exists()} == set()


@pytest.mark.parametrize("node", BY_NODE)
def test_every_node_parameter_is_in_the_reference(node):
    own = {node} & sections(DOCS / "reference/parameters.md").keys()
    names = [parameter.name for parameter in BY_NODE[node]]
    assert missing(names, "parameters.md", "several-nodes", *own) == set()


@pytest.mark.parametrize("name", COMMANDS)
def test_every_flag_is_in_the_reference(name):
    app = command = import_module(f"swarmsplit.cli.{name}").command
    if not isinstance(command, typer.Typer):
        app = typer.Typer(add_completion=False)
        app.command()(command)
    built = typer.main.get_command(app)
    anchors = sections(DOCS / "reference/commands.md")
    for word, each in getattr(built, "commands", {"": built}).items():
        options = [option for p in each.params for option in (*p.opts, *p.secondary_opts)]
        flags = [option for option in options if option.startswith("-")]
        anchor = f"{name}-{word}" if f"{name}-{word}" in anchors else name
        assert flags
        assert missing(flags, "commands.md", anchor) == set(), word


KEYS = {
    "mission.md#mission-keys": schema.MissionSchema.model_fields,
    "mission.md#robot-types": schema.TypeSchema.model_fields,
    "mission.md#task-keys": schema.TaskSchema.model_fields,
    "mission.md#learning-keys": schema.LearningSchema.model_fields,
    "mission.md#a-curve-from-a-table": curve_entry._TABLE_KEYS,
    "curves.md#curves": [key for f in FAMILIES.values() for key in (*f.required, *f.optional)],
    "sites.md#site-keys": site_file._KEYS,
    "sites.md#the-vehicle": [field.name for field in fields(Vehicle)],
    "worlds.md#world-keys": world_file._KEYS,
    "simulator.md#the-robot-model": [field.name for field in fields(RobotModel)],
}


@pytest.mark.parametrize("place", KEYS)
def test_every_mission_key_is_in_the_reference(place):
    page, anchor = place.split("#")
    text = sections(DOCS / "reference" / page)[anchor]
    first_cells = "".join(re.findall(r"^\|([^|]*)", text, re.MULTILINE))
    assert {key for key in KEYS[place] if f"`{key}`" not in first_cells} == set()


def test_every_json_key_of_plan_size_and_fit_is_in_the_reference(tmp_path):
    zones, quiet = ROOT / "examples/zones.csv", {"notify": lambda note: None}
    tasks = [{"name": name, "curve": {"type": "linear", "lambda": 0.5}} for name in "ab"]
    plans = [swarmsplit.plan(zones, 9, curve="linear", uncertainty=True, **quiet)]
    sizes = []
    for robots in (6, {"cart": 3, "lifter": 3}):
        mission = tmp_path / "mission.json"
        mission.write_text(json.dumps({"robots": robots, "tasks": tasks}))
        plans += [first := swarmsplit.plan(mission), swarmsplit.plan(mission, previous=first)]
        sizes.append(swarmsplit.size(mission, 4))
    fits = [swarmsplit.fit(zones, by=by, curve="linear", **quiet) for by in ("zone", "none")]
    for command, results in {"plan": plans, "size": sizes, "fit": fits}.items():
        for result in results:
            assert missing_from_json(command, result.to_dict()) == set()


def test_every_json_key_of_a_release_is_in_the_reference():
    """A release lists its keys as `CALL.KEY`, where the call starts with the command's name."""
    found = set()
    for file in ROOT.glob("test/release/v*/*_keys.json"):
        for line in json.loads(file.read_bytes()):
            if key := re.fullmatch(r"(\w+)[\w ]*\.(\w+)", line):
                found.add(("fleet-status" if file.stem == "status_keys" else key[1], key[2]))
    assert {("simulate", "sizes"), ("fleet-status", "state")} <= found
    assert {(command, key) for command, key in found if missing_from_json(command, [key])} == set()
