import numpy as np
import pytest
from scipy import stats
from scipy.spatial.distance import pdist

from swarmsplit.errors import InputError
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.placement import capacity, check_room, place
from swarmsplit.tasks.vote.world import World

MODEL = RobotModel(body_radius=1.5)


@pytest.mark.parametrize(("size", "robots"), [((36, 36), 29), ((36, 36), 144), ((20, 7), 11)])
def test_bodies_overlap_neither_each_other_nor_a_wall(size, robots):
    poses = np.empty((robots, 3))
    place(poses, *size, 1.5, 1)
    assert pdist(poses[:, :2]).min() >= 3
    assert (poses[:, :2] >= 1.5).all()
    assert (poses[:, :2] <= np.subtract(size, 1.5)).all()


def test_points_start_in_uniform_poses():
    poses = np.empty((4000, 3))
    place(poses, 30, 10, 0.0, 1)
    counts, _ = np.histogramdd(poses, bins=4, range=[(0, 30), (0, 10), (0, 2 * np.pi)])
    assert counts.sum() == 4000
    assert stats.chisquare(counts.ravel()).pvalue > 1e-3


def test_only_bodies_run_out_of_room():
    assert capacity(World(), MODEL) == 144
    check_room(World(), 144, MODEL, True)
    check_room(World(), 145, MODEL, False)
    with pytest.raises(InputError, match="holds at most 144"):
        check_room(World(), 145, MODEL, True)
    for robots in (0, 10_001):
        with pytest.raises(InputError, match="1 to 10,000 robots"):
            check_room(World(), robots, MODEL, False)
