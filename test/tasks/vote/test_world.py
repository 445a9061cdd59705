from collections import Counter
from itertools import groupby

import numpy as np
import pytest
from scipy import ndimage, stats

from swarmsplit.errors import SettingError
from swarmsplit.tasks.vote.floors import PATTERNS
from swarmsplit.tasks.vote.opinion import Opinion
from swarmsplit.tasks.vote.world import World


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("size", [(36, 36), (1, 1), (7, 31), (53, 3)])
@pytest.mark.parametrize("fill", [0, 0.03, 0.49, 0.51, 0.52, 0.8, 1])
def test_every_pattern_has_the_exact_fill(pattern, size, fill):
    world = World(pattern, fill, size)
    floor = world.floor(1)
    assert floor.size == size
    assert abs(floor.tiles.sum() - fill * size[0] * size[1]) <= 0.5
    assert floor.truth == world.truth == (Opinion.WHITE if fill > 0.5 else Opinion.BLACK)


@pytest.mark.parametrize("pattern", PATTERNS)
def test_a_floor_changes_between_trials_only_if_its_world_says_so(pattern):
    for world in (World(pattern), World(pattern, seed=3)):
        assert np.array_equal(world.floor(1).tiles, world.floor(1).tiles)
        assert np.array_equal(world.floor(1).tiles, world.floor(2).tiles) != world.redrawn


def test_every_checkerboard_is_equally_likely():
    world = World(fill=4 / 6, size=(3, 2))
    counts = Counter(world.floor(seed).tiles.tobytes() for seed in range(3000))
    assert len(counts) == 15
    assert stats.chisquare(list(counts.values())).pvalue > 1e-3


def test_the_stripes_have_their_calibrated_widths():
    bottom_row = World("striped").floor(0).tiles[0]
    assert [len(list(bar)) for _, bar in groupby(bottom_row)] == [5, 4, 5, 4, 5, 4, 4, 5]


@pytest.mark.parametrize(("pattern", "patches"), [("halved", 2), ("rectangles", 4), ("striped", 8)])
def test_patches_are_whole(pattern, patches):
    tiles = World(pattern).floor(0).tiles
    # Tiles that are trimmed to the exact fill may join two patches at a corner.
    assert patches - 1 <= ndimage.label(tiles)[1] + ndimage.label(~tiles)[1] <= patches


def test_a_picture_is_read_top_row_first():
    world = World.from_rows(["#..", "##.", "###"])
    assert (world.size, world.fill, world.truth) == ((3, 3), 1 / 3, Opinion.BLACK)
    assert world.floor(0).tiles.astype(int).tolist() == [[0, 0, 0], [0, 0, 1], [0, 1, 1]]
    assert hash(world) == hash(World.from_rows(world.rows))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"pattern": "plaid"}, "pattern is 'plaid'; choose from checkerboard"),
        ({"fill": 52}, r"did you mean 0\.52"),
        ({"fill": 0.5001}, "648 tiles of each colour"),
        ({"fill": float("nan")}, "fill is nan"),
        ({"size": (0, 5)}, "size is"),
        ({"size": 36}, "a width and a height"),
        ({"seed": -1}, "seed is -1"),
        ({"rows": ("#",)}, "belong to a picture"),
        ({"pattern": "picture"}, "rows are missing"),
        ({"pattern": "picture", "rows": ("#.", "#")}, "row 2 has 1"),
        ({"pattern": "picture", "rows": ("#x",)}, "see row 1"),
        ({"pattern": "picture", "rows": ("#.",)}, "no answer is right"),
    ],
)
def test_a_wrong_world_is_refused(settings, message):
    with pytest.raises(SettingError, match=message):
        World(**settings)
