import pytest

from swarmsplit import InputError, Linear, Table
from swarmsplit.mission.mission import Mission, Task
from swarmsplit.mission.planning import plan_mission


def allocate_tasks(tasks, robots, **keys):
    return plan_mission(Mission(robots, tuple(tasks), **keys)).totals


def test_the_settings_of_tasks_reach_the_allocator():
    line = Linear(0)
    tasks = [Task("a", line, 3), Task("b", line), Task("c", line, 9, 1, 2), Task("d", line, 0.1, 5)]
    assert allocate_tasks(tasks, 19).teams == (9, 3, 2, 5)
    assert allocate_tasks(tasks, 19, objective="sum").teams == (11, 1, 2, 5)
    assert allocate_tasks(tasks, 19, epsilon=1).teams == (4, 1, 2, 5)


def test_errors_name_the_task():
    with pytest.raises(InputError, match="task 'Halle Süd 2': min_robots is 3"):
        allocate_tasks([Task("Halle Süd 2", Table([1, 2]), min_robots=3)], 9)
