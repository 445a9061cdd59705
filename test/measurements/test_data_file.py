import numpy as np
import pytest

from swarmsplit.errors import InputError
from swarmsplit.measurements.data_file import TableOptions, read_measurements


@pytest.fixture
def read(tmp_path):
    def read(text, **layout):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        table = read_measurements(tmp_path / "t.csv", TableOptions(**layout), read.notes.append)
        data = table.groups[""]
        trials = None if data.trials is None else data.trials.tolist()
        return data.sizes.tolist(), data.performance.tolist(), trials

    read.notes = []
    return read


@pytest.mark.parametrize(
    ("text", "layout"),
    [
        ("Größe,Leistung\n1,0.5\n3,0.75", {}),
        ("Accuracy,Whatever\n0.5,1\n0.75,3", {}),
        ("y, TEAM SIZE (robots)\n0.5,1\n0.75,3", {}),
        (",a,b\n0,1,0.5\n1,3,0.75", {}),
        ("site,a,b\nnorth,1,0.5\nsouth,3,0.75", {}),
        ("seed,robots,throughput,steps\n7,1,0.5,9\n8,3,0.75,9", {}),
        ("Results, May\nrobots,accuracy\ncount,share\n1,0.5\n3,0.75", {}),
        ("a,B b,c\n9,0.5,1\n9,0.75,3", {"size": "C", "performance": "b_b"}),
        ("9,0.5,1\n9,0.75,3", {"size": "3", "performance": "2"}),
        ("9,0.5,1\n9,0.75,3", {"size": "column 3", "performance": "column 2"}),
        ("n,size,mean\n1,5,0.5\n3,5,0.75", {}),
        ("robots,trials,correct,x\n1,8,1,0.5\n3,8,1,0.75", {"performance": "x"}),
    ],
)
def test_columns_of_performance(read, text, layout):
    assert read(text, **layout) == ([1, 3], [0.5, 0.75], None)
    assert read.notes == []


@pytest.mark.parametrize(
    ("text", "layout"),
    [
        ("robots,trials,correct,timeouts,accuracy\n1,8,4,0,0.5\n3,8,6,1,0.75", {}),
        ("Successes,N,Runs\n4,1,8\n6,3,8", {}),
        ("robots,n,wins\n1,8,4\n3,8,6", {"trials": "n"}),
        ("a,b,c\n1,8,4\n3,8,6", {"trials": "b", "successes": "c"}),
        ("robots,runs,accuracy\n1,8,50%\n3,8,75%", {"trials": "runs"}),
        ("robots,trials,correct\n0,8,0\n1,8,4\n2,0,0\n3,8,6", {}),
    ],
)
def test_columns_of_counts(read, text, layout):
    assert read(text, **layout) == ([1, 3], [0.5, 0.75], [8, 8])


def test_two_unknown_columns_that_look_swapped_get_a_warning(read):
    read("Leistung,Größe\n0.5,1\n0.75,3")
    assert "--size 2" in read.notes[0]


@pytest.mark.parametrize(
    ("text", "layout", "message"),
    [
        ("a,b,c\n1,2,3", {}, "cannot tell .* 'a', 'b' and 'c'"),
        ("robots,trials\n1,8", {}, "cannot tell which column holds the performance"),
        ("robots,speed\n1,2", {"performance": "sped"}, r"did you mean speed\?"),
        ("robots,score,score\n1,2,3", {}, "columns 2 and 3"),
        ("a,b\n1,2", {"size": "a", "performance": "1"}, "different columns"),
        ("a,b\n1,2", {"decimal": "dot?"}, "point or comma"),
        ("Title\nrobots,trials,correct\n\n1,8,9", {}, "t.csv:4: successes is 9"),
        ("a,b\n1,2\n2,-1", {}, "t.csv:3: performance is -1"),
    ],
)
def test_doubts_are_named(read, text, layout, message):
    with pytest.raises(InputError, match=message):
        read(text, **layout)


@pytest.mark.parametrize(
    ("text", "layout"),
    [
        ("robots,duration\n1,0:00:20\n3,0:00:10", {}),
        ("robots,result\n1,20 s\n3,10000 ms", {}),
        ("robots,result\n1,20 nanoseconds\n3,10 nanoseconds", {}),
        ("robots,duration\n1,0m 20s\n3,0m 10s", {}),
        ("robots,result,unit\n1,20,s\n3,10,s", {}),
        ("robots,kind,value\n1,time,20\n3,time,10\n3,picks,9", {"where": {"kind": ["time"]}}),
        ("robots,time,success\n1,20,1\n3,10,1\n3,-1,0", {"where": {"success": ["1"]}}),
        ("robots,on-time deliveries\n1,0.05\n3,0.1", {}),
        ("robots,Makespan\n1,20\n3,10", {}),
        ("robots,steps to consensus\n1,20\n3,10", {}),
        ("robots,cost\n1,$20\n3,$10", {"lower_is_better": True}),
        ("robots,items per second\n1,0.05\n3,0.1", {}),
        ("robots,battery time\n1,0.05\n3,0.1", {"lower_is_better": False}),
    ],
)
def test_times_and_costs_are_inverted_and_rates_are_not(read, text, layout):
    assert read(text, **layout) == ([1, 3], [0.05, 0.1], None)


def test_merged_cells_totals_and_letter_case_make_no_groups(tmp_path):
    for text in (
        "zone,robots,picks\nDock,1,5\n,2,9\nYard,1,3\n,2,4\nTotal,6,21",
        "zone,robots,picks\nDock,1,5\ndock,2,9\nDock total,3,14\nYard,1,3\nYARD,2,4",
        "robots,picks\nDock\n1,5\n2,9\nYard\n1,3\n2,4",
    ):
        (tmp_path / "t.csv").write_text(text)
        groups = read_measurements(tmp_path / "t.csv", TableOptions(), find_groups=True).groups
        found = {name: data.performance.tolist() for name, data in groups.items()}
        assert found == {"Dock": [5, 9], "Yard": [3, 4]}


def test_groups_that_share_no_size_are_pooled_aloud(read):
    read("zone,robots,picks\nA,1,5\nA,2,9\nB,4,3\nB,8,4")
    assert "--by zone" in read.notes[0]


def two_curves(heading, first, second, factor):
    noise = iter(np.random.default_rng(0).normal(1, 0.02, 30))
    rows = (
        f"{name},{n},{scale * n**0.7 * next(noise):.2f}"
        for name, scale in ((first, 10), (second, 10 * factor))
        for n in (1, 2, 4, 8, 16) * 3
    )
    return "\n".join([f"{heading},robots,throughput", *rows])


@pytest.mark.parametrize(
    ("text", "layout", "message"),
    [
        ("robots,cost\n1,20\n3,10", {}, "--lower-is-better or --higher-is-better"),
        ("robots,time,success\n1,20,1\n3,1,0", {}, "both 'success' and 'time'"),
        ("robots,time,success\n1,20,1\n3,1,0", {"performance": "time"}, "--where 'success=1'"),
        ("robots,kind,value\n1,time,20\n3,picks,9", {}, "only some rows are times"),
        ("robots,time\n1,20\n3,0", {}, "t.csv:3: the value is 0"),
        ("robots,throughput,load\n1,fast,2\n3,slow,4", {}, "t.csv:2: 'throughput' is 'fast'"),
        ("robots,throughput\n1,2 kg\n3,4 t", {}, "t.csv:3: .*one unit"),
        (two_curves("map", "north", "south", 1.15), {}, "--by map"),
        (two_curves("speed", 0.5, 1.0, 1.15), {}, "--by speed"),
        (two_curves("map", "north", "south", 1), {"where": {"map": ["nort"]}}, "mean north"),
        ("# A\n1 1\n2 2\n4 3\n8 4\n\n\n# B\n1 5\n2 9\n4 16\n8 22", {}, "--by block"),
    ],
)
def test_what_the_table_means_is_not_guessed(read, text, layout, message):
    with pytest.raises(InputError, match=message):
        read(text, **layout)


@pytest.mark.parametrize(("heading", "factor"), [("seed", 1.15), ("run", 1.15), ("operator", 1)])
def test_runs_and_groups_that_agree_are_pooled(read, heading, factor):
    assert len(read(two_curves(heading, 1, 2, factor))[0]) == 30


def test_numbered_zones_that_agree_become_one_task_aloud(tmp_path):
    (tmp_path / "t.csv").write_text(two_curves("zone", 1, 2, 1))
    notes = []
    read_measurements(tmp_path / "t.csv", TableOptions(), notes.append, find_groups=True)
    assert "--by zone" in notes[0]
