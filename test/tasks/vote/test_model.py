import math
import pickle

import pytest

from swarmsplit.errors import SettingError
from swarmsplit.tasks.vote.model import RobotModel


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("speed", 0),
        ("speed", "fast"),
        ("speed", True),
        ("radio_range", -1),
        ("mean_run", math.nan),
        ("mean_run", math.inf),
        ("turn_rate", 90),
        ("avoid_left", 1.5),
        ("timeout", 0),
        ("timeout", 10**400),
        ("vote_interval", 2.5),
        ("explore_min", 1801),
        ("sensor_range", 0.5),
    ],
)
def test_a_wrong_setting_is_named(name, value):
    with pytest.raises(SettingError, match=f"^{name} is ") as caught:
        RobotModel(**{name: value})
    assert pickle.loads(pickle.dumps(caught.value)).parameter == name


def test_numbers_take_their_settings_type():
    assert repr(RobotModel(speed=1, timeout=50.0)) == repr(RobotModel(speed=1.0, timeout=50))
