"""Pictures that are kept inside the project: a photograph, a logo, and the backdrop of the drawing."""

import base64
import cmath
import io
import math
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from pydantic import AfterValidator, Field

from solver.errors import InputError
from solver.language import _
from solver.project.fields import About, Model, Number, Positive
from solver.project.messages import parse
from solver.project.reading import FilePath, read_bytes

if TYPE_CHECKING:
    from PIL.Image import Image

LARGEST_PICTURE_FILE = 100_000_000  # bytes
MOST_PIXELS = 150_000_000
LONGEST_SIDE = 2000  # pixels, as stored
LARGEST_STORED = 700_000  # bytes
SUFFIXES = ("png", "jpg", "jpeg", "tif", "tiff", "bmp", "gif", "webp")

_PNG, _JPEG = b"\x89PNG", b"\xff\xd8\xff"
_FORMATS = ("PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP")

Pair = tuple[float, float]

CLOSEST_POINTS = 5.0  # pixels


def _check_data(data: str) -> str:
    with suppress(ValueError):
        if base64.b64decode(data, validate=True).startswith((_PNG, _JPEG)):
            return data
    raise ValueError(_("is not a PNG or JPEG picture in Base64: remove the picture, and choose it again"))


class Picture(Model):
    """`data` is a PNG or JPEG file in Base64; its size is in pixels."""

    data: Annotated[str, AfterValidator(_check_data), Field(repr=False)]
    width: Annotated[int, Field(gt=0)]
    height: Annotated[int, Field(gt=0)]
    name: str = ""

    @property
    def content(self) -> bytes:
        return base64.b64decode(self.data)

    @property
    def suffix(self) -> str:
        return "png" if base64.b64decode(self.data[:8]).startswith(_PNG) else "jpg"


def read_picture(path: FilePath, longest_side: int = LONGEST_SIDE) -> Picture:
    """Reads a picture the right way up, without its metadata, and small enough to travel in a project."""
    image = _opened(path, longest_side)
    while len(content := _encoded(image)) > LARGEST_STORED:
        image.thumbnail((max(image.size) * 4 // 5,) * 2)
    data = base64.b64encode(content).decode("ascii")
    return Picture(data=data, width=image.width, height=image.height, name=Path(path).name)


def _opened(path: FilePath, longest_side: int) -> "Image":
    from PIL import Image, ImageOps

    content = read_bytes(path, LARGEST_PICTURE_FILE)
    message = _("'{path}' has over {limit} million pixels: save a smaller copy")
    too_large = InputError(message.format(path=path, limit=MOST_PIXELS // 10**6))
    try:
        opened = Image.open(io.BytesIO(content), formats=_FORMATS)
        if opened.width * opened.height > MOST_PIXELS:
            raise too_large
        opened.draft(None, (longest_side, longest_side))
        image = _in_eight_bits(ImageOps.exif_transpose(opened))
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError, EOFError):
        message = _("'{path}' is damaged or is not a picture: save it as PNG, JPEG or TIFF")
        raise InputError(message.format(path=path)) from None
    image.thumbnail((longest_side, longest_side))
    image.info.clear()
    return image


def _in_eight_bits(image: "Image") -> "Image":
    if image.mode.startswith("I"):  # A 16-bit scan, which a plain conversion would turn white.
        return image.convert("I").point(lambda value: value / 257).convert("L")
    clear = image.convert("RGBA") if image.has_transparency_data else None
    if clear and clear.getchannel("A").getextrema() != (255, 255):
        return clear
    return image.convert("L" if image.mode in ("1", "L") else "RGB")


def _encoded(image: "Image") -> bytes:
    """PNG keeps lines sharp and a logo clear; JPEG is for whatever it makes much smaller."""
    png, jpeg = io.BytesIO(), io.BytesIO()
    image.save(png, "PNG", compress_level=3)
    if image.mode == "RGBA":
        return png.getvalue()
    image.save(jpeg, "JPEG", quality=80)
    return (png if png.tell() <= min(1.5 * jpeg.tell(), LARGEST_STORED) else jpeg).getvalue()


class Backdrop(Model):
    """A photograph or a scan behind the drawing, to trace over. It changes no result."""

    picture: Picture
    corner: Annotated[tuple[Number, Number], About("Top left corner", "m")] = (0.0, 0.0)
    scale: Annotated[Positive, About("Scale", "m per pixel")]
    angle: Annotated[Number, About("Angle", "°", "Turns it anticlockwise about that corner.")] = 0.0
    opacity: Annotated[Number, Field(gt=0, le=1), About("Opacity")] = 0.5

    def place_of(self, pixel: Pair) -> Pair:
        """Where a pixel, counted from the top left, lies in the drawing, in m."""
        step = cmath.rect(self.scale, math.radians(self.angle))
        place = complex(*self.corner) + step * complex(*pixel).conjugate()
        return place.real, place.imag

    def corners(self) -> list[Pair]:
        return [self.place_of((x, y)) for x in (0, self.picture.width) for y in (0, self.picture.height)]


def scaled_backdrop(
    picture: Picture, first: Pair, second: Pair, distance: float, at: Pair = (0.0, 0.0), level: bool = False
) -> Backdrop:
    """Two pixels lie `distance` m apart, and the first at `at`. `level` turns their line horizontal."""
    line = (complex(*second) - complex(*first)).conjugate()
    if abs(line) < CLOSEST_POINTS:
        raise InputError(_("the two points lie too close together: choose two that are far apart"))
    if not distance > 0:
        raise InputError(_("the distance between the two points must be above 0 m: type the measured one"))
    angle = -cmath.phase(line if line.real >= 0 else -line) if level else 0.0
    scale = distance / abs(line)
    corner = complex(*at) - cmath.rect(scale, angle) * complex(*first).conjugate()
    placed = {"corner": (corner.real, corner.imag), "scale": scale, "angle": math.degrees(angle)}
    return parse(Backdrop, {"picture": picture} | placed)
