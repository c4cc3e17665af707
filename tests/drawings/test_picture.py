import io

import numpy as np
import pytest
from PIL import Image

from solver.errors import InputError
from solver.project.edits import revised
from solver.project.file import load_project, save_project
from solver.project.picture import LARGEST_STORED, read_picture, scaled_backdrop


def saved(tmp_path, image, name="picture.png", **options):
    image.save(tmp_path / name, **options)
    return tmp_path / name


def test_a_large_photograph_is_kept_small_and_travels_in_the_project(tmp_path, king_post):
    noise = Image.fromarray(np.random.default_rng(0).integers(0, 255, (600, 3000, 3), dtype=np.uint8))
    picture = read_picture(saved(tmp_path, noise, "photo.bmp"))
    assert (picture.width, picture.height, picture.suffix) == (2000, 400, "jpg")
    assert len(picture.content) <= LARGEST_STORED
    project = revised(king_post, backdrop=scaled_backdrop(picture, (0, 0), (1000, 0), 6))
    save_project(project, tmp_path / "roof.kingpost")
    assert load_project(tmp_path / "roof.kingpost") == project


def test_a_photograph_is_turned_upright_and_loses_its_metadata(tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 6  # the camera was held on its side
    picture = read_picture(saved(tmp_path, Image.new("RGB", (40, 20)), "photo.jpg", exif=exif))
    assert (picture.width, picture.height) == (20, 40)
    assert not Image.open(io.BytesIO(picture.content)).getexif()


@pytest.mark.parametrize(
    ("mode", "colour", "name", "expected"),
    [
        ("I;16", 257 * 100, "scan.tif", (100, 100, 100, 255)),
        ("1", 1, "scan.tif", (255, 255, 255, 255)),
        ("CMYK", (0, 255, 255, 0), "print.tif", (255, 0, 0, 255)),
        ("RGBA", (0, 0, 255, 100), "logo.png", (0, 0, 255, 100)),
    ],
)
def test_scans_and_logos_keep_their_colours(tmp_path, mode, colour, name, expected):
    picture = read_picture(saved(tmp_path, Image.new(mode, (30, 30), colour), name))
    assert Image.open(io.BytesIO(picture.content)).convert("RGBA").getpixel((5, 5)) == expected


def test_what_is_no_picture_is_refused(tmp_path, king_post):
    path = saved(tmp_path, Image.effect_noise((100, 100), 50))
    for content in (path.read_bytes()[:500], b"%PDF-1.7"):
        path.write_bytes(content)
        with pytest.raises(InputError, match="damaged or is not a picture"):
            read_picture(path)
    with pytest.raises(InputError, match="not a PNG or JPEG"):
        revised(king_post, backdrop={"picture": {"data": "abcd", "width": 1, "height": 1}, "scale": 1})


@pytest.mark.parametrize(
    ("second", "level", "expected"),
    [((500, 100), False, (9, 8)), ((500, 100), True, (11, 2)), ((-300, 100), True, (-9, 2))],
)
def test_two_points_set_the_scale(tmp_path, second, level, expected):
    picture = read_picture(saved(tmp_path, Image.new("L", (600, 500))))
    backdrop = scaled_backdrop(picture, (100, 400), second, 10, at=(1, 2), level=level)
    assert backdrop.place_of((100, 400)) == pytest.approx((1, 2))
    assert backdrop.place_of(second) == pytest.approx(expected)
    with pytest.raises(InputError, match="too close"):
        scaled_backdrop(picture, (1, 1), (2, 2), 10)
