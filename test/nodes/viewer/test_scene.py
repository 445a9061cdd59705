"""The scene, drawn from messages that need no ROS."""

import math
from dataclasses import replace
from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest

from swarmsplit.curves import Jury
from swarmsplit.errors import InputError
from swarmsplit.messages import encode
from swarmsplit.mission.mission import Task
from swarmsplit.nodes.viewer import shapes
from swarmsplit.nodes.viewer.fleet_state import FleetState
from swarmsplit.nodes.viewer.floors import draw_floors
from swarmsplit.nodes.viewer.labels import legible
from swarmsplit.nodes.viewer.layout import frames, lay_out
from swarmsplit.nodes.viewer.scene import draw_scene
from swarmsplit.records.rounds import Outcome, Plan, PublishedPlan, Team
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.opinion import Opinion

NONE, BLACK, WHITE = Opinion


class Types:
    def __getattr__(self, name):
        return SimpleNamespace


def team(name, size, **task):
    robots = tuple(f"{name}{seat}" for seat in range(size))
    return Team(Task(name, Jury(0.6), **task), robots, 0.648, tokens=(0,) * size)


def plan(*teams, round=1, finished=False, planner=1, **keys):
    published = PublishedPlan(
        Plan(round, teams, **keys), planner, 2 * round + finished, RobotModel()
    )
    return encode.published_plan(Types(), replace(published, finished=finished))


def floor(task, tiles=((1,) * 36,) * 36, round=1):
    (height, width), flat = np.shape(tiles), np.ravel(tiles)
    return SimpleNamespace(
        round=round, task=task, width=width, height=height, tile_size=0.1, tiles=flat
    )


def arena(task, poses=((1, 1, 0),), opinions=None, *, round=1, step=1, **keys):
    x, y, heading = np.transpose(poses)
    usual = {
        "robots": [f"{task}{seat}" for seat in range(len(x))],
        "opinions": opinions or [NONE] * len(x),
        "ranges": [math.inf] * 3 * len(x),
        **{"x": x, "y": y, "heading": heading, "time": step / 10},
        **{"body_radius": 0.15, "sensor_range": 0.45, "radio_range": 0.75},
    }
    return SimpleNamespace(round=round, task=task, step=step, **(usual | keys))


def outcome(task, decision, round=1, **keys):
    return encode.outcome(Types(), Outcome(round, task, 3, decision, **keys))


def drawn(fleet):
    layout = lay_out(fleet.plan, fleet.floors)
    both = *draw_scene(fleet, fleet.plan, layout, 0.1), *draw_floors(layout)
    return [shape for shape in both if not shape.is_empty]


def points(fleet, group, colour=None):
    chosen = [s for s in drawn(fleet) if s.group == group and colour in (None, s.colour)]
    return np.array([point[:2] for shape in chosen for point in shape.points]).reshape(-1, 2)


def boxes(fleet, group, colour=None):
    """Return the left, bottom, right and top of each rectangle."""
    corners = points(fleet, group, colour).reshape(-1, 6, 2)
    return np.hstack([corners.min(axis=1), corners.max(axis=1)])


def text_box(shape):
    (x, y, _), half = shape.position, shape.scale[2] / 2
    reach = half * shapes.text_width(shape.text)
    return x - reach, y - half, x + reach, y + half


def is_inside(inner, outer):
    return all(np.subtract(inner, outer) * [1, 1, -1, -1] >= -1e-9)


def overlap(a, b):
    return max(a[0], b[0]) < min(a[2], b[2]) and max(a[1], b[1]) < min(a[3], b[3])


def legend(fleet):
    return [shape.text for shape in drawn(fleet) if shape.group == "legend" and shape.text]


def words(fleet):
    return [shape.text for shape in drawn(fleet) if shape.group == "labels"]


def simulated(*teams, **keys):
    fleet = FleetState()
    fleet.hear_plan(plan(*teams, **keys))
    for each in teams:
        fleet.hear_floor(floor(each.task.name))
    return fleet


def test_each_type_has_its_shape_at_work_when_idle_and_in_the_legend():
    mixed = replace(team("a", 2), types=("lifter", "cart"))
    fleet = simulated(mixed, idle=("z",), idle_types=("lifter",), types=("cart", "lifter"))
    fleet.hear_arena(arena("a", [(1, 1, 0), (2, 1, 0)]))
    squares = {s.group: s.points for s in drawn(fleet) if s.kind == shapes.Kind.TRIANGLE_LIST}
    assert np.mean(squares["robots"], axis=0)[:2] == pytest.approx([-0.8, -0.8])
    assert len(points(fleet, "robots")) == 6 + 1
    assert len(squares["idle"]) == len(squares["legend"]) == 6
    assert legend(fleet) == ["exploring", "1 idle", "cart", "lifter"]


def test_the_legend_names_only_what_is_shown():
    fleet = simulated(team("a", 2))
    assert legend(fleet) == []
    fleet.hear_arena(arena("a", [(1, 1, 0), (2, 1, 0)], [WHITE, NONE]))
    assert legend(fleet) == ["exploring", "says white"]

    carts = replace(team("a", 2, controller="external"), types=("cart", "cart"), lost=("a1",))
    fleet = FleetState()
    fleet.hear_plan(plan(carts, types=("lifter", "cart")))
    assert legend(fleet) == ["at work", "lost or stopped", "cart"]


def test_tiles_lie_where_the_floor_has_them():
    fleet = simulated(team("a", 1))
    fleet.hear_floor(floor("a", [[1, 0, 0], [0, 1, 1]]))
    white = boxes(fleet, "floors", shapes.WHITE_TILE)
    assert white == pytest.approx(np.array([[-0.15, -0.1, -0.05, 0], [-0.05, 0, 0.15, 0.1]]))
    black = boxes(fleet, "floors", shapes.BLACK_TILE)
    assert black == pytest.approx(np.array([[-0.15, -0.1, 0.15, 0.1]]))
    heights = {s.colour: s.points[0][2] for s in drawn(fleet) if s.group == "floors"}
    assert heights[shapes.BLACK_TILE] < heights[shapes.WHITE_TILE] < 0


def test_a_huge_floor_is_sampled():
    fleet = simulated(team("a", 1))
    fleet.hear_floor(floor("a", np.tile(np.arange(2000) < 500, (1000, 1))))
    white = boxes(fleet, "floors", shapes.WHITE_TILE)
    assert white[:, [0, 2]] == pytest.approx(np.tile([-100, -50], (100, 1)))


ZONES = [((4, 12), (8, 6)), ((17, 9), (14, 12)), ((4, 4.5), (8, 5)), ((9, 8), (1, 14))]


def test_on_a_map_each_label_lies_inside_its_own_zone():
    teams = [
        team("W" * 20 + str(number), 100, position=position, area=area, controller="external")
        for number, (position, area) in enumerate(ZONES)
    ]
    fleet = FleetState()
    fleet.hear_plan(plan(*teams))
    for each in teams:
        fleet.hear_outcome(outcome(each.task.name, NONE, performance=1234.5))
    _, *labels = (text_box(shape) for shape in drawn(fleet) if shape.group == "labels")
    for rows, ((x, y), (w, h)) in zip(np.reshape(labels, (-1, 3, 4)), ZONES, strict=True):
        assert all(is_inside(row, (x - w / 2, y - h / 2, x + w / 2, y + h / 2)) for row in rows)


@pytest.mark.parametrize("count", [1, 4, 9, 50])
def test_no_text_meets_another_or_a_floor_and_all_is_in_the_scenes_box(count):
    teams = [replace(team(f"{'M' * 30}{i}_", 2), types=("a" * 30, "b")) for i in range(count)]
    idle = tuple(map(str, range(900)))
    fleet = simulated(*teams, idle=idle, idle_types=("b",) * 900, types=("a" * 30, "b"))
    for each in teams:
        fleet.hear_arena(arena(each.task.name, [(1, 1, 0), (2, 1, 0)], [BLACK, WHITE]))
        fleet.hear_outcome(outcome(each.task.name, BLACK, truth=WHITE, steps=1300))
    texts = [text_box(shape) for shape in drawn(fleet) if shape.text]
    floors = boxes(fleet, "floors", shapes.BLACK_TILE).tolist()
    assert not any(overlap(a, b) for a, b in combinations(texts + floors, 2))
    dots = [(x, y, x, y) for shape in drawn(fleet) for x, y, _ in shape.points]
    whole = np.add(lay_out(fleet.plan, fleet.floors).whole, [-0.01, -0.01, 0.01, 0.01])
    assert all(is_inside(box, whole) for box in texts + dots)


@pytest.mark.parametrize("count", [1, 4, 5, 50])
def test_arenas_never_overlap_even_at_one_position(count):
    fleet = simulated(*(team(f"t{i}_", 1, position=(0, 0)) for i in range(count)))
    sites = lay_out(fleet.plan, fleet.floors).sites
    assert len(sites) == count
    assert all(max(abs(a.x - b.x), abs(a.y - b.y)) > 3.6 for a, b in combinations(sites, 2))


def test_robots_rays_and_frames_agree():
    fleet = simulated(team("a", 2))
    poses = [(1.8, 1.8, math.pi / 2), (0.3, 0.8, 0.0)]
    ranges = [math.inf, 0.2, *[math.inf] * 4]
    fleet.hear_arena(arena("a", poses, [WHITE, NONE], ranges=ranges))
    colours = shapes.OPINIONS
    assert points(fleet, "robots", colours[WHITE]) == pytest.approx(np.zeros((1, 2)), abs=1e-9)
    assert points(fleet, "robots", colours[NONE]) == pytest.approx(np.array([[-1.5, -1.0]]))
    hit = points(fleet, "rays", shapes.TROUBLE)
    assert hit == pytest.approx(np.array([[0, 0.15], [0, 0.35]]), abs=1e-9)
    assert len(points(fleet, "rays", shapes.RAY)) == 10
    named = {f.name: f[1:] for f in frames(fleet, lay_out(fleet.plan, fleet.floors))}
    assert list(named) == ["tasks/a", "a0/base_link", "a1/base_link"]
    assert named["a1/base_link"] == pytest.approx((-1.5, -1.0, 0.0))


def test_links_join_exactly_the_voters_in_range():
    rng = np.random.default_rng(1)
    poses, opinions = rng.uniform(0, 3.6, (30, 3)), rng.integers(0, 3, 30).tolist()
    fleet = simulated(team("a", 30))
    fleet.hear_arena(arena("a", poses, opinions))
    voters = [pose[:2] - 1.8 for pose, opinion in zip(poses, opinions, strict=True) if opinion]
    near = [pair for pair in combinations(voters, 2) if math.dist(*pair) <= 0.75]
    assert near
    assert points(fleet, "vote links") == pytest.approx(np.reshape(near, (-1, 2)))
    fleet.hear_arena(arena("a", poses, opinions, radio_range=math.inf))
    assert points(fleet, "vote links")[::2] == pytest.approx(np.array(voters))


def test_labels_follow_the_mission_and_outlast_it():
    a = team("a", 3)
    fleet = simulated(a, idle=("x", "y"), unserved=(Task("far", Jury(0.6)),))
    fleet.hear_arena(arena("a", step=1200))
    expectation = "3 robots, expect 64.8% right"
    assert words(fleet) == ["Round 1", "a", expectation, "step 1,200", "far", "too few robots"]
    assert len(points(fleet, "idle")) == 2
    fleet.hear_outcome(outcome("a", BLACK, truth=WHITE, steps=1300))
    assert words(fleet)[3:5] == ["decided black, wrong", "after 1,300 steps"]
    fleet.hear_plan(plan(a, round=2))
    assert words(fleet)[3:] == ["starting", "round 1: decided black, wrong"]
    fleet.hear_plan(plan(round=2, finished=True))
    fleet.hear_outcome(outcome("a", NONE, round=2, timed_out=True))
    fleet.hear_outcome(outcome("a", BLACK))
    assert words(fleet) == ["Finished after round 2", "a", expectation, "timed out"]


def test_a_real_fleet_is_drawn_on_its_map():
    fleet = FleetState()
    yard = team("a", 4, position=(10.0, 20.0), controller="decentralized")
    fleet.hear_plan(plan(replace(yard, lost=("a3",)), team("b", 2), idle=("spare",)))
    for robot, x, y in [("a0", 10, 20), ("a1", 10.5, 20), ("a2", 12, 20), ("spare", 3, 4)]:
        beat = SimpleNamespace(robot=robot, state=2, has_pose=True, x=x, y=y, heading=0.0)
        fleet.hear_heartbeat(beat)
    for robot, sequence, opinion in [("a0", 2, WHITE), ("a0", 1, BLACK), ("a1", 1, BLACK)]:
        ballot = SimpleNamespace(opinion=opinion, first_opinion=BLACK, settled=False, numbers=())
        about = {"planner": 1, "round": 1, "step": 1, "samples": 1, "has_pose": False}
        fleet.hear_vote(SimpleNamespace(robot=robot, sequence=sequence, ballot=ballot, **about))
    assert points(fleet, "robots", shapes.OPINIONS[WHITE]).tolist() == [[10, 20]]
    assert points(fleet, "vote links").tolist() == [[10, 20], [10.5, 20]]
    assert points(fleet, "idle").tolist() == [[3, 4]]
    assert (len(points(fleet, "robots")), len(points(fleet, "lost or stopped"))) == (5, 1)
    assert points(fleet, "walls")[:8].mean(axis=0) == pytest.approx([10, 20])
    assert words(fleet)[2].startswith("3 of 4 robots")
    assert fleet.time() == 0


def test_the_clock_never_falls_and_adds_up_the_rounds():
    teams, rng = (team("a", 1), team("b", 1)), np.random.default_rng(3)
    fleet, times = simulated(*teams), []
    for round, lengths in enumerate([{"a": 30, "b": 50}, {"a": 40, "b": 20}], 1):
        if round > 1:
            fleet.hear_plan(plan(*teams, round=round))
        steps = dict.fromkeys(lengths, 0)
        for task in rng.permutation([t for t, length in lengths.items() for _ in range(length)]):
            steps[task] += 1
            fleet.hear_arena(arena(task, round=round, step=steps[task]))
            if steps[task] == lengths[task]:
                fleet.hear_outcome(outcome(task, WHITE, round))
            times.append(fleet.time())
    assert times == sorted(times)
    assert times[-1] == pytest.approx(5.0 + 4.0)
    fleet.hear_plan(plan(*teams, planner=2))
    fleet.hear_arena(arena("a", step=10))
    assert fleet.time() == pytest.approx(10.0)


@pytest.mark.parametrize(
    "fault",
    [{"x": [math.nan]}, {"y": []}, {"opinions": [7]}, {"ranges": [1.0]}, {"time": math.inf}],
)
def test_an_impossible_snapshot_is_refused(fault):
    with pytest.raises(InputError):
        FleetState().hear_arena(arena("a", **fault))


def test_a_plan_without_teams_and_an_arena_without_robots_are_drawn():
    assert words(simulated()) == ["Round 1"]
    fleet = simulated(team("a", 1))
    fleet.hear_arena(arena("a", np.empty((0, 3))))
    assert len(points(fleet, "robots")) == 0


def test_names_fit_rviz_font():
    assert legible("Halle Süd\n2") == "Halle Sud 2"
    assert legible("倉庫 <b>") == "?? <b>"
    assert legible("a" * 90 + "_east") == "aaaaaaaaaaaaaa...aa_east"
