"""`plan` and `size` for fleets with types: files in, tables and JSON out."""

import json
from pathlib import Path

import numpy as np
import pytest

import swarmsplit
from swarmsplit.mission.mission_file import dump_mission, load_mission

# A lifter makes 10 at the pallets and 4 at the boxes; a cart makes 2 at the boxes.
SITE = """robots:
  lifter: [ada, bo, cy, di]
  cart: {count: 5, cost: 0.4, sensor_error: 0.1}
objective: sum
move_cost: 3
tasks:
  - {name: pallets, curve: {type: linear, lambda: 0, k: 10}, skill: {cart: 0}, demand: 25}
  - {name: boxes, curve: {type: linear, lambda: 0, k: 4}, skill: {Cart: 0.5}}
  - {name: returns, curve: {type: jury, p: {lifter: 0.9, cart: 0.6}}, min_robots: 0}
"""


@pytest.fixture
def site(cli):
    Path("site.yaml").write_text(SITE)


def test_the_teams_and_what_they_gain(cli, site):
    plan = cli("plan site.yaml --json --plot plan.svg").json
    assert plan["teams"] == {"pallets": 3, "boxes": 6, "returns": 0}
    assert plan["teams_by_type"]["boxes"] == {"lifter": 1, "cart": 5}
    assert (plan["performance"], plan["gap"], plan["moves"]) == (pytest.approx(39), 0, [])
    gains = {name: more["gain"] for name, more in plan["growth_by_type"].items()}
    assert gains == pytest.approx({"lifter": 4 / 39, "cart": 2 / 39})
    assert Path("plan.svg").stat().st_size
    text = cli("plan site.yaml").out
    assert "25 of 25" in text and "optimal" in text and "One more cart would add 5.13%" in text
    assert swarmsplit.plan("site.yaml").to_dict() == plan


def test_the_gain_over_ignoring_types():
    rows = [
        (task, kind, n, n * (3 if (task, kind) in {("a", "x"), ("b", "y")} else 1))
        for task in "ab"
        for kind in "xy"
        for n in (1, 2, 3, 4)
    ]
    table = dict(zip(("zone", "type", "robots", "picks"), zip(*rows, strict=True), strict=True))
    plan = swarmsplit.plan(table, {"x": 4, "y": 4}, notify=print).to_dict()
    rival = plan["baselines"]["ignoring_types"]
    assert (plan["performance"], rival["performance"]) == pytest.approx((24, 16), rel=1e-3)
    assert rival["advantage"] == pytest.approx(0.5, rel=1e-2)


def test_moves_from_an_earlier_plan(cli, site):
    earlier = {"pallets": {"lifter": 1}, "boxes": {"lifter": 3, "cart": 5}}
    Path("old.json").write_text(json.dumps({"teams_by_type": earlier}), encoding="utf-16")
    plan = cli("plan site.yaml --from old.json --json").json
    # The first move gains 10 − 4, and a second would gain only 5 − 4, which is less than it costs.
    assert plan["moves"] == [{"type": "lifter", "from": "boxes", "to": "pallets", "robots": 1}]
    assert plan["previous"]["performance"] == pytest.approx(32)
    assert plan["previous"]["advantage"] == pytest.approx((6 - 3) / 32)
    assert "from 32 to 38" in cli("plan site.yaml --from old.json").out
    assert "no longer possible" in cli("plan site.yaml --from old.json --robots lifter=2").out
    assert swarmsplit.plan("site.yaml", previous=plan).to_dict()["moves"] == []


def test_moves_without_types(cli):
    Path("old.json").write_text(cli("plan demo --json").out)
    plan = cli("plan demo --robots 28 --from old.json --json").json
    assert plan["teams"] == cli("plan demo --robots 28 --json").json["teams"]
    assert {(move["type"], move["from"]) for move in plan["moves"]} == {(None, None)}


def test_the_next_gain_names_the_type_that_adds_most(cli, site):
    Path("old.json").write_text(cli("plan site.yaml --json").out)
    for flags in ("", "--from old.json"):
        gains = cli(f"plan site.yaml --json {flags}").json["next"]
        assert gains["pallets"] == {"stop": "demand"}
        assert [(gains[t]["type"], gains[t]["gain"]) for t in ("boxes", "returns")] == [
            ("lifter", pytest.approx(4 / 39)),
            ("lifter", pytest.approx(0.9 / 39)),
        ]
        assert "+10.3% for 1" in cli(f"plan site.yaml {flags}").out


def test_the_uncertainty_with_types_and_with_an_earlier_plan(cli):
    rng = np.random.default_rng(0)
    for zone, k in (("a", 10), ("b", 12)):
        sizes = np.repeat([1, 2, 4, 8, 12], 3)
        rates = k * sizes / (0.9 + 0.1 * sizes) * rng.normal(1, 0.15, len(sizes))
        Path(f"{zone}.csv").write_text(
            "robots,picks\n" + "\n".join(map("{},{}".format, sizes, rates))
        )
    mission = "objective: sum\ntasks:\n- {name: a, curve: {fit: a.csv}%s}\n"
    mission += "- {name: b, curve: {fit: b.csv}%s}\n"

    def uncertainty(keys, skill="", flags=""):
        Path("m.yaml").write_text(mission % (skill, skill) + keys)
        return cli(f"plan m.yaml --uncertainty --json {flags}").json["uncertainty"]

    plain = uncertainty("robots: 12")
    assert plain["teams"]["a"][0] < plain["teams"]["a"][1]
    # Robots that all do twice as much get the same teams, and twice the performance.
    typed = uncertainty("robots: {x: 5, y: 7}", ", skill: {x: 2, y: 2}")
    assert typed["teams"] == plain["teams"]
    assert typed["performance"] == pytest.approx([2 * end for end in plain["performance"]])
    # No noise in these data is worth a move that costs so much.
    Path("old.json").write_text('{"teams": {"a": 2, "b": 10}}')
    stuck = uncertainty("robots: 12\nmove_cost: 1000", flags="--from old.json")
    assert stuck["teams"] == {"a": [2, 2], "b": [10, 10]}
    assert "95% range" in cli("plan m.yaml --uncertainty --from old.json").out


def test_the_cheapest_fleet(cli, site):
    sized = cli("size site.yaml --target 29 --json").json
    # Two lifters make 20. Five carts make the rest for 2.0, and a lifter and two carts for 1.8.
    assert (sized["robots_by_type"], sized["cost"]) == ({"lifter": 3, "cart": 2}, 3.8)
    assert "The cheapest fleet that reaches 29 costs 3.8" in cli("size site.yaml --target 29").out
    Path("site.yaml").write_text(SITE.replace("{Cart: 0.5}", "{cart: 0.5}, demand: 8"))
    sized = cli("size site.yaml --target 40 --json").json
    assert (sized["reached"], sized["limit"]) == (False, pytest.approx(34))
    assert "The demand is met: pallets (25) and boxes (8)." in sized["reasons"]


def test_demand_and_empty_teams_without_types(cli):
    Path("one.yaml").write_text(
        "robots: 9\nobjective: sum\ntasks:\n"
        "- {name: a, curve: {type: linear, lambda: 0, k: 3}, demand: 10, min_robots: 0}\n"
        "- {name: b, curve: {type: linear, lambda: 0, k: 2}, min_robots: 0}\n"
        "- {name: c, curve: {type: jury, p: 0.7}, min_robots: 0}\n"
    )
    plan = cli("plan one.yaml --json --plot one.svg").json
    assert (plan["teams"], plan["expected"]["c"]) == ({"a": 3, "b": 6, "c": 0}, 0)
    assert cli("size one.yaml --target 13 --json").json["robots"] == 5


def test_a_mission_is_written_as_it_was_read(site):
    Path("again.yaml").write_text(dump_mission(mission := load_mission("site.yaml")))
    assert load_mission("again.yaml") == mission
    assert mission.robot_names()[3:5] == ("di", "cart_1")


@pytest.mark.parametrize(
    ("old", "new", "flags", "complaint"),
    [
        ("{Cart: 0.5}", "{crat: 0.5}", "", "8: tasks[1].skill names 'crat', which is no type"),
        ("{Cart: 0.5}", "{cart: -1}", "", "8: tasks[1].skill.cart is -1; a skill is 0"),
        ("{Cart: 0.5}", "0.5", "", "expected a number for each type"),
        (", cart: 0.6", "", "", "9: tasks[2].curve.p lacks the type 'cart'"),
        ("cart: 0.6", "cart: 60", "", "9: tasks[2].curve.p.cart is 60"),
        ("0.6}", "0.6}, rho: 0.1", "", "rho does not go with a p for each type"),
        ("min_robots: 0", "skill: {cart: 0.5}", "", "with a p for each type, it is 0 or 1"),
        ("objective: sum", "", "", "9: tasks[2].min_robots is 0, but under the product"),
        ("demand: 25", "demand: -1", "", "7: tasks[0].demand is -1"),
        ("demand: 25", "min_robots: 6", "", "'pallets' needs at least 6 robots, but only 'lifter'"),
        ("count: 5, ", "", "", "3: robots.cart needs either a count or a list of names"),
        ("cost: 0.4", "cost: 0", "", "3: robots.cart.cost is 0"),
        ("ada", "cart_2", "", "2: robots.lifter[0] is 'cart_2'; that is the name of a robot"),
        ("count: 5", "names: [bo]", "", "and names must differ"),
        ("", "", "--robots 9", "this fleet has types; give 'lifter=4,cart=5'"),
        ("", "", "--robots crane=1", "'crane', which is no type of this fleet"),
        ("", "", "--robots lifter=x", "--robots is 'lifter=x'"),
        ("", "", "--from site.yaml", "site.yaml:1: the file has no teams"),
    ],
)
def test_bad_input(cli, old, new, flags, complaint):
    Path("site.yaml").write_text(SITE.replace(old, new))
    done = cli(f"plan site.yaml {flags}")
    assert done.status == 2 and complaint in done.err, done.err


def test_a_type_column_gives_the_skills_that_it_determines(cli):
    rng, sizes = np.random.default_rng(0), {"lifter": range(1, 13), "Cart": (2, 4, 8), "big": [40]}
    skills = {"lifter": 1, "Cart": 0.6, "big": 2}
    rows = (
        f"{kind},{n},{skills[kind] * 20 * n / (1 + 0.1 * (n - 1)) * rng.normal(1, 0.02)}\n"
        for kind in sizes
        for n in [*sizes[kind]] * 3
    )
    Path("runs.csv").write_text("model,robots,picks per hour\n" + "".join(rows))
    mission = "robots: {lifter: 2, cart: 5, big: 1}\ntasks: [{name: a, curve: {fit: runs.csv}%s}]"
    Path("a.yaml").write_text(mission % "")
    assert "cannot tell how well 'big' works" in cli("plan a.yaml").err
    Path("a.yaml").write_text(mission % ", skill: {big: 3}")
    (task,) = load_mission("a.yaml").tasks
    assert task.skill == pytest.approx({"cart": 0.6, "big": 3}, rel=0.03)
    assert task.curve.performance(11) == pytest.approx(110, rel=0.03)
    done = cli("plan runs.csv --robots lifter=2,cart=5,big=1 --json")
    assert done.json["idle_by_type"]["big"] == 1 and "gets no 'big'" in done.err


def test_success_rates_by_type_give_a_jury(cli):
    # The majority of three is right with chance p²(3 − 2p).
    counts = "good,1,1000,800\ngood,3,1000,896\nnoisy,1,1000,600\nnoisy,3,1000,648\n"
    Path("votes.csv").write_text(f"type,robots,trials,successes\n{counts}")
    Path("a.yaml").write_text(
        "robots: {good: 1, noisy: 4}\ntasks: [{name: a, curve: {fit: votes.csv}}]"
    )
    assert load_mission("a.yaml").tasks[0].curve.p == pytest.approx(
        {"good": 0.8, "noisy": 0.6}, abs=1e-3
    )


def test_an_accent_stored_in_two_ways_names_one_task(cli):
    rows = (f"{zone},{n},{n * k}" for zone, k in (("caf\xe9", 2), ("dock", 3)) for n in (1, 2, 4))
    text = "\n".join(["zone,robots,picks", *rows, "cafe\u0301,3,6"])
    Path("zones.csv").write_text(text, encoding="utf-8")
    assert cli("plan zones.csv --robots 8 --json").json["teams"] == {"caf\xe9": 4, "dock": 4}


def typed_table(lifters, carts, sizes=(1, 2, 4, 8)):
    rows = [f"lifter,{n},{lifters(n)}" for n in sizes] + [f"cart,{n},{carts(n)}" for n in sizes]
    Path("t.csv").write_text("\n".join(["type,robots,picks", *rows]))
    return rows


def test_a_stated_skill_sets_the_scale_of_a_fitted_curve(cli):
    typed_table(lambda n: 6 * n, lambda n: 10 * n)
    mission = "robots: {lifter: 4, cart: 2}\ntasks: [{name: a, curve: {fit: t.csv}, skill: %s}]"
    for skill in ("{lifter: 0.6}", "{lifter: 0.6, cart: 1}", "{cart: 3}"):
        Path("a.yaml").write_text(mission % skill)
        done = cli("plan a.yaml --json")
        assert done.json["performance"] == pytest.approx(4 * 6 + 2 * 10, rel=1e-3)
        assert "shared curve" not in done.err


def test_a_type_of_another_shape_is_pointed_out(cli):
    typed_table(lambda n: 30 * n / (1 + 0.4 * (n - 1)), lambda n: 10 * n)
    assert "does not follow the shared curve" in cli("plan t.csv --robots lifter=4,cart=4").err


def test_merged_and_misspelt_types(cli):
    rows = typed_table(lambda n: 6 * n, lambda n: 10 * n)
    clean = cli("plan t.csv --robots lifter=4,cart=2 --json").json
    assert "the fleet's types are 'carts'" in cli("plan t.csv --robots carts=2").err
    rows = [f"dock,{row if n % 4 == 0 else row[row.index(',') :]}" for n, row in enumerate(rows)]
    Path("t.csv").write_text("\n".join(["zone,type,robots,picks", *rows]))
    merged = cli("plan t.csv --robots lifter=4,cart=2 --json").json
    assert merged["performance"] == clean["performance"]


def test_crossed_groups_are_not_pooled_and_a_lost_task_is_named(cli):
    rates = {
        "dock,lifter": 20,
        "dock,cart": 6,
        "aisle,lifter": 10,
        "aisle,cart": 15,
        "pack,cart": 15,
    }
    rows = (
        f"{key},{n},{k * n / (0.9 + 0.1 * n):.1f}"
        for key, k in rates.items()
        for n in (1, 2, 4, 6, 8)
    )
    Path("t.csv").write_text("\n".join(["zone,type,robots,picks", *rows]))
    assert "--by zone --by type" in cli("fit t.csv").err
    assert "leaves no row of 'pack'" in cli("plan t.csv --robots lifter=6").err
    assert cli("plan t.csv --robots lifter=6 --robots cart=4 --json").json["robots"] == 10
