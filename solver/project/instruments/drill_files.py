"""The files of IML Resi PD and Rinntech resistance drills, known by their content."""

import json
import re
import struct
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Literal

import numpy as np

from solver.errors import InputError
from solver.language import N_, _, ngettext
from solver.probability.distributions import Array
from solver.project.instruments.records import DRILL_SUFFIXES, LONGEST_HOLE, SHORTEST_HOLE, STEP
from solver.project.reading import FilePath, read_bytes
from solver.project.tables.cells import decode

LARGEST_FILE = 5_000_000  # bytes

_IML_BINARY = b"\x12IML-RESI"
_CUT_OFF = N_("it ends too early")
_HIGHEST = 1e6  # of any drill's units


@dataclass(frozen=True, eq=False)
class Curves:
    """As the file stores them, with `per_mm` points a mm. `feed` is empty if it was not recorded."""

    instrument: str
    per_mm: float
    drill: Array
    feed: Array
    year: int | None
    unit: Literal["%", "relative"] = "%"

    @property
    def length(self) -> float:
        """In mm."""
        return len(self.drill) / self.per_mm


def read_drill(path: FilePath) -> Curves:
    reader, name = _reader(read_bytes(path, LARGEST_FILE)), Path(path).name
    if reader is None:
        message = _(
            "'{name}' is no drill file that Kingpost knows: choose an IML .rgp, .pdc or text export, or a "
            "Rinntech .dpa"
        )
        raise InputError(message.format(name=name))
    try:
        return _checked(reader())
    except InputError as error:
        reason = str(error)
    except (IndexError, struct.error):
        reason = _(_CUT_OFF)
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
        reason = _("a value is missing or is no number")
    message = _("'{name}' is cut off or damaged ({reason}): copy or export it from the drill again")
    raise InputError(message.format(name=name, reason=reason))


def is_drill_file(path: FilePath) -> bool:
    """Whether it is meant as one, by its name or its beginning."""
    return Path(path).suffix.lower() in DRILL_SUFFIXES or _reader(read_bytes(path)[:LARGEST_FILE]) is not None


def _reader(content: bytes) -> Callable[[], Curves] | None:
    if content.startswith(_IML_BINARY):
        return partial(_iml_binary, content)
    text = decode(content).strip("\ufeff\0\x1a \t\r\n")
    if text.startswith("{"):
        return partial(_iml_json, text) if re.search(r'"(0F02|resolutionFeed|drill)"', text) else None
    lines = [line.strip() for line in re.split(r"\r*\n|\r", text)]
    if lines[0] == "0F02":
        return partial(_iml_rows, lines)
    if lines[0].upper() in ("[HEADER]", "HEADER:"):
        return partial(_rinntech, lines)
    if re.fullmatch(r"\d+[./-]\d+[./-]\d+ \d+:\d+:\d+ \d+", " ".join(lines[6:9])):
        return partial(_iml_columns, lines)
    return None


def _iml_binary(content: bytes) -> Curves:
    at = 0

    def take(count: int) -> bytes:
        nonlocal at
        at += count
        if at > len(content):
            raise InputError(_(_CUT_OFF))
        return content[at - count : at]

    def texts(count: int) -> list[str]:
        return [take(take(1)[0]).decode("latin-1") for _each in range(count)]

    head = texts(8)
    take(4)  # the measurement's number
    texts(1)
    count, per_mm, has_feed = struct.unpack_from("<9xI8xB3xB", take(81))
    texts(4)
    take(108)
    for _assessment in range(6):
        take(8)
        texts(1)
    texts(6)
    drill, feed = (np.frombuffer(take(2 * size), "<u2") / 100 for size in (count, count * bool(has_feed)))
    return Curves(f"IML {head[2]}", per_mm, drill, feed, _year(head[6]))


def _iml_json(text: str) -> Curves:
    try:
        content = json.loads(text, strict=False)  # remarks hold raw tabs
    except json.JSONDecodeError as error:
        raise InputError(_("its JSON breaks off at line {line}", line=error.lineno)) from None
    header, profile = dict(content["header"]), dict(content["profile"])
    drill, feed = _numbers(profile["drill"]), _numbers(profile.get("feed") or ())
    year = _year(header.get("dateYear") or header.get("dateTime"))
    name = f"IML {header.get('snrMachine', '')}"
    return Curves(name, float(header["resolutionFeed"]), drill, feed[: len(drill)], year)


def _iml_columns(lines: list[str]) -> Curves:
    rows = [re.split(r"[;\t]", line.rstrip(";")) for line in lines[129:] if line]
    _check_count(len(rows), int(lines[13]))
    if len({len(row) for row in rows}) != 1:
        raise InputError(_("some rows lack the feed"))
    drill, feed = (_numbers([int(cell) for row in rows for cell in row[at : at + 1]]) / 100 for at in (0, 1))
    return Curves(f"IML {lines[2]}", int(lines[8]), drill, feed, _year(lines[6]))


def _iml_rows(lines: list[str]) -> Curves:
    drill, feed = (_numbers(line.replace(",", " ").split()) for line in (lines[252], "".join(lines[253:254])))
    per_mm = int(lines[16])
    _check_count(len(drill), round(10 * float(lines[21]) * per_mm), 1)  # the length is in cm
    has_feed = lines[29] == "1"
    if has_feed:
        _check_count(len(feed), len(drill))
    return Curves(f"IML {lines[2]}", per_mm, drill, feed if has_feed else feed[:0], _year(lines[10]))


def _rinntech(lines: list[str]) -> Curves:
    pairs = (line.split("=", 1) for line in lines if "=" in line)
    keys = {key.strip().lower(): text.strip() for key, text in pairs}
    start = [line.upper().startswith(("[DATA", "DATA:")) for line in lines].index(True)
    end = next((at for at in range(start + 1, len(lines)) if lines[at].startswith("[")), len(lines))
    drill = _numbers([int(line) for line in lines[start + 1 : end] if line])
    if "length" not in keys:
        raise InputError(_(_CUT_OFF))
    unit = re.fullmatch(r"1/(\d+) *mm", keys.get("xunit") or keys.get("unit") or "1/100 mm")
    if unit is None:
        raise InputError(_("its unit of length is not a fraction of a mm"))
    per_mm, is_in_mm = int(unit[1]), keys["length"].endswith("mm")
    scale = per_mm if is_in_mm else 1
    _check_count(len(drill), scale * int(keys["length"].removesuffix("mm")), scale - 1)
    return Curves("Rinntech", per_mm, drill, np.empty(0), _year(keys.get("date")), "relative")


def _numbers(cells: Sequence[Any]) -> Array:
    return np.array([float(cell) for cell in cells])


def _year(date: object) -> int | None:
    found = re.search(r"(?<!\d)(19|20)\d\d", str(date))
    return int(found[0]) if found else None


def _check_count(found: int, stated: int, slack: int = 0) -> None:
    if abs(found - stated) > slack:
        points = ngettext("{count} point", "{count} points", found)
        raise InputError(_("it has {points}, and should have {stated}", points=points, stated=stated))


def _checked(curves: Curves) -> Curves:
    if not 1 <= curves.per_mm <= 1000:
        raise InputError(_("it gives {count:g} points a mm", count=curves.per_mm))
    if not SHORTEST_HOLE + STEP <= curves.length <= LONGEST_HOLE:
        message = _("its hole is {length:g} mm long, and must be over {least:g} and at most {most:g}")
        raise InputError(message.format(length=curves.length, least=SHORTEST_HOLE, most=LONGEST_HOLE))
    if not all((abs(curve) < _HIGHEST).all() for curve in (curves.drill, curves.feed)):
        raise InputError(_("a value is beyond any drill's range"))
    return curves
