from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageDraw

from swarmsplit.errors import InputError
from swarmsplit.tasks.vote.world import World
from swarmsplit.tasks.vote.world_file import load_world

WHITE = np.random.default_rng(0).random((24, 36)) < 0.55
"""A floor as a picture shows it, top row first."""


def grey(tiles=WHITE, black=0, white=255):
    return Image.fromarray(np.where(tiles, white, black).astype(np.uint8))


def ink(colour, opaque):
    picture = Image.new("RGBA", (36, 24), colour)
    picture.putalpha(grey(opaque))
    return picture


def palette():
    picture = Image.fromarray((~WHITE).astype(np.uint8)).convert("P")
    picture.putpalette([255, 255, 255, 0, 0, 0])
    return picture


def clear_palette():
    picture = palette()
    picture.putpalette([0, 0, 0, 0, 0, 0])
    picture.info["transparency"] = 0
    return picture


def ruled():
    picture = grey().resize((720, 480), Image.Resampling.NEAREST)
    pen = ImageDraw.Draw(picture)
    for place in range(0, 720, 20):
        pen.line([place, 0, place, 480], fill=60)
        pen.line([0, place, 720, place], fill=60)
    return picture


def noisy():
    noise = np.random.default_rng(1).integers(0, 60, WHITE.shape)
    return grey(black=noise, white=255 - noise)


PICTURES = {
    "one bit": lambda: grey().convert("1"),
    "colour": lambda: grey().convert("RGB"),
    "palette": palette,
    "clear palette": clear_palette,
    "black ink": lambda: ink("black", ~WHITE),
    "white ink": lambda: ink("white", WHITE),
    "grey and alpha": lambda: grey().convert("LA"),
    "16 bit": lambda: Image.fromarray(np.where(WHITE, 60000, 3000).astype(np.uint16)),
    "two dark greys": lambda: grey(black=20, white=100),
    "mask of 0 and 1": lambda: grey(white=1),
    "noisy": noisy,
    "doubled": lambda: grey().resize((72, 48), Image.Resampling.NEAREST),
    "huge": lambda: grey().resize((3600, 2400), Image.Resampling.NEAREST),
    "uneven": lambda: grey().resize((500, 333), Image.Resampling.NEAREST),
    "blurred": lambda: grey().resize((720, 480), Image.Resampling.BICUBIC),
    "ruled": ruled,
}


def shown(world):
    return world.floor(0).tiles[::-1]


@pytest.mark.parametrize("kind", PICTURES)
def test_a_picture_as_people_save_it_is_the_same_floor(tmp_path, kind):
    PICTURES[kind]().save(tmp_path / "floor.png")
    assert np.array_equal(shown(load_world(tmp_path / "floor.png")), WHITE)


def test_a_jpeg_is_the_same_floor(tmp_path):
    grey().resize((360, 240), Image.Resampling.NEAREST).save(tmp_path / "floor.JPG", "JPEG")
    assert np.array_equal(shown(load_world(tmp_path / "floor.JPG")), WHITE)


@pytest.mark.parametrize("scale", [1, 10])
def test_large_shapes_are_not_taken_for_large_tiles(tmp_path, scale):
    tiles = np.tile(np.arange(36) < 24, (36, 1))
    grey(tiles.repeat(scale, 0).repeat(scale, 1)).save(tmp_path / "floor.png")
    assert np.array_equal(shown(load_world(tmp_path / "floor.png")), tiles)


def test_a_drawing_too_large_for_a_floor_needs_a_size(tmp_path):
    picture = Image.new("1", (2100, 2100), 1)
    ImageDraw.Draw(picture).ellipse([350, 350, 1750, 1750], fill=0)
    picture.save(tmp_path / "disc.png")
    with pytest.raises(InputError, match=r"picture: disc.png, size:"):
        load_world(tmp_path / "disc.png")
    (tmp_path / "disc.yaml").write_text("picture: disc.png\nsize: 60")
    world = load_world(tmp_path / "disc.yaml")
    assert world.size == (60, 60)
    assert world.fill == pytest.approx(1 - np.pi / 9, abs=0.01)


def test_guesses_about_a_picture_are_told(tmp_path):
    shades = np.random.default_rng(0).integers(100, 170, (20, 20)).astype(np.uint8)
    Image.fromarray(shades.repeat(5, 0).repeat(5, 1)).save(tmp_path / "floor.png")
    notes = []
    load_world(tmp_path / "floor.png", notify=notes.append)
    assert "neither dark nor light" in notes[0]
    assert "read as 20 × 20 tiles" in notes[1]


def test_bad_pictures_are_refused(tmp_path):
    path = tmp_path / "floor.png"
    grey().save(path)
    for content, cause in [(path.read_bytes()[:100], "damaged"), (b"text", "not a picture")]:
        path.write_bytes(content)
        with pytest.raises(InputError, match=cause):
            load_world(path)
    for picture, cause in [
        (Image.new("1", (9000, 9000)), "limit"),
        (grey(np.eye(2) > 0), "each colour"),
    ]:
        picture.save(path)
        with pytest.raises(InputError, match=cause):
            load_world(path)


@pytest.mark.parametrize(
    "name",
    [
        *(f"checkerboard_{fill}" for fill in range(51, 56)),
        "striped_52",
        "rectangles_52",
        "halved_52",
    ],
)
def test_shipped_worlds_are_what_their_names_say(name):
    pattern, fill = name.split("_")
    assert load_world(name) == load_world(name.upper()) == World(pattern, int(fill) / 100, (36, 36))


@pytest.mark.parametrize(
    ("text", "world"),
    [
        ("Pattern: Halved\nfill: 55%\nsize: 20x10", World("halved", 0.55, (20, 10))),
        ('{"pattern": "checkerboard", "seed": 3, "size": 10}', World(size=(10, 10), seed=3)),
        ("rows: |\n  #..\n  ..#\n", World.from_rows(["#..", "..#"])),
    ],
)
def test_world_files(tmp_path, text, world):
    (tmp_path / "w.yml").write_text(text)
    assert load_world(tmp_path / "w.yml") == world


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("pattern: stripes", r"w.yaml:1: .*did you mean striped"),
        ("pattern: halved\nfill: 52", r"w.yaml:2: fill is 52.*did you mean 0.52"),
        ("pattern: halved\nsize: [3, 4, 5]", r"w.yaml:2: size"),
        ("fill: 0.6", "needs a pattern"),
        ("rows: ['#..']\nfill: 0.6", "w.yaml:2: fill has no effect beside rows"),
        ("rows:\n- #..\n- ..#", "in quotes"),
        ("picture: gone.png", "no file .*gone.png"),
        ("version: 2\nlava: true", "newer swarmsplit"),
    ],
)
def test_bad_world_files(tmp_path, text, message):
    (tmp_path / "w.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_world(tmp_path / "w.yaml")


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(InputError, match="did you mean halved_52"):
        load_world("halves_52")


def test_a_framed_floor_is_read_without_its_frame():
    world = load_world(Path(__file__).parents[2] / "cli" / "cases" / "framed_floor.png")
    assert (world.size, world.fill) == ((10, 10), 0.52)


@pytest.mark.parametrize(
    ("shade", "margins", "suffix"),
    [
        (0, 3, "png"),
        (128, 10, "png"),
        (255, ((13, 27), (41, 8)), "png"),
        (90, 7, "jpg"),
    ],
)
def test_frames_and_margins_are_no_tiles(tmp_path, shade, margins, suffix):
    pixels = np.asarray(grey()).repeat(10, 0).repeat(10, 1)
    path = tmp_path / f"framed.{suffix}"
    Image.fromarray(np.pad(pixels, margins, constant_values=shade)).save(path)
    grey().save(tmp_path / "plain.png")
    assert load_world(path) == load_world(tmp_path / "plain.png")


def test_a_border_of_whole_black_tiles_is_part_of_the_floor(tmp_path):
    pixels = np.pad(np.asarray(grey()), 1).repeat(10, 0).repeat(10, 1)
    Image.fromarray(pixels).save(tmp_path / "bordered.png")
    assert load_world(tmp_path / "bordered.png").size == (38, 26)
