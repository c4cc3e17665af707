"""Proposing where a needle entered and left the timber, and where it met soft wood or none.

No standard gives thresholds. These are shares of the hole's own sound wood, above the shaft's friction.
"""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from solver.probability.distributions import Array
from solver.project.edits import revised
from solver.project.instruments.drill_files import Curves
from solver.project.instruments.records import STEP, Dip, Drilling, trace_of, values_of
from solver.project.reading import FilePath

SOFT, VOID = 0.62, 0.16  # of the sound level
HARD = 1.6  # of the sound level: a knot

_Run = tuple[int, int]  # of values: the first, and the one after the last

_FAINTEST = 0.06  # of the wood's level: less is air
_NARROWEST = 3.5  # mm; a narrower dip is a crack, a ring, or the slope into a void
_SOUND_LENGTH = 30.0  # mm; harder wood that is shorter in all is a knot
_DROP = 0.78  # at an exit, the level falls below this share of what it was


def drilling_of(curves: Curves, path: FilePath) -> Drilling:
    """The record of a file's `curves`, with all its marks proposed."""
    maker = "".join(filter(str.isprintable, curves.instrument)).strip()[:60]
    curve, feed = (trace_of(_binned(one, curves.per_mm)) for one in (curves.drill, curves.feed))
    name = Path(path).name
    return proposed(Drilling(source=name, instrument=maker, unit=curves.unit, curve=curve, feed=feed))


def proposed(drilling: Drilling) -> Drilling:
    """With every mark proposed afresh."""
    curve = values_of(drilling.curve)
    entry = _entry(curve)
    if entry is None:
        return with_dips(revised(drilling, entry=None, exit=None, sound=None))
    path = _exit(curve[entry:])
    return with_dips(revised(drilling, entry=STEP * entry, exit=path and STEP * (entry + path), sound=None))


def with_dips(drilling: Drilling) -> Drilling:
    """With soft wood and voids proposed for its entry, exit and sound level; the last too, if it has none."""
    net, first = net_resistance(drilling), round((drilling.entry or 0) / STEP)
    sound = drilling.sound or _sound_level(net)
    if drilling.entry is None or not sound:
        return revised(drilling, soft=(), voids=())
    share = net / sound
    marks: dict[str, Any] = {"soft": [], "voids": [], "sound": sound}
    for begin, end in _runs(np.clip(SOFT - share, -0.5, 0.5), 1.5):
        voids = _runs(np.clip(VOID - share[begin:end], -0.16, 0.16), 0.45)
        edges = [begin, *(begin + edge for void in voids for edge in void), end]
        # What is left beside a void is soft, or else only its slope.
        wide = [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if STEP * (b - a) >= _NARROWEST]
        rest = [begin, *(edge for run in wide for edge in run), end]
        for key, runs in (("soft", wide), ("voids", zip(rest[::2], rest[1::2], strict=True))):
            marks[key] += [_dip(first + a, first + b) for a, b in runs if STEP * (b - a) >= _NARROWEST]
    return revised(drilling, **marks)


def friction(drilling: Drilling) -> Array:
    """For each value from entry to exit: a line from the idle level to the level that is left after the exit.

    Without an exit, it rises as the curve does.
    """
    curve = values_of(drilling.curve)
    first, last = round((drilling.entry or 0) / STEP), round(drilling.end / STEP)
    wood, after, idle = _mean(curve[first:last], 5), curve[last:][: _count(10)], _idle(curve)
    steps, lag = np.arange(1, len(wood) + 1), min(_count(30), len(wood) // 2)
    if len(after):
        return np.asarray(idle + max(float(np.median(after)) - idle, 0) * steps / len(wood))
    slope = np.median(wood[lag:] - wood[:-lag]) / lag if lag else 0.0
    return np.asarray(idle + max(min(slope, ((wood - idle) / steps)[lag:].min()), 0) * steps)


def net_resistance(drilling: Drilling) -> Array:
    """From entry to exit, less the friction."""
    line, first = friction(drilling), round((drilling.entry or 0) / STEP)
    return values_of(drilling.curve)[first : first + len(line)] - line


def unmarked(drilling: Drilling) -> tuple[list[float], list[float]]:
    """The middles, in mm along the curve, of what may be cracks and of what may be knots."""
    if drilling.entry is None or not drilling.sound:
        return [], []
    share, entry = net_resistance(drilling) / drilling.sound, drilling.entry
    low, high = _runs(np.clip(0.25 - share, -0.25, 0.25), 0.12), _runs(np.minimum(share - HARD, 0.5), 1.5)
    cracks, knots = ([entry + STEP * (a + b) / 2 for a, b in runs] for runs in (low, high))
    known = [(dip.begin, dip.end) for dip in (*drilling.soft, *drilling.voids)]
    known += [(entry, entry), (drilling.end, drilling.end)]
    return [at for at in cracks if not any(a - 3 <= at <= b + 3 for a, b in known)], knots


def _entry(curve: Array) -> int | None:
    """The first lasting rise."""
    idle = _idle(curve)
    level = float(np.quantile(_mean(curve, 3), 0.97)) - idle
    rise = _least_rise(curve, min(level, 1.5 * float(np.quantile(curve, 0.75)) + level / 4))
    runs = _runs(np.clip((curve - idle) / rise - 1, -1, 1), 1.0) if level > 0 else []
    return runs[0][0] if runs and runs[0][0] < len(curve) - _count(2) else None


def _exit(curve: Array) -> int | None:
    """The last drop to a flat level, in a curve that starts at the entry."""
    smooth = _mean(curve, 5)
    left = float(np.median(curve[-_count(3) :]))
    level = float(np.quantile(smooth, 0.95)) - left
    if level <= 0:
        return None
    floor = np.minimum(np.minimum.accumulate(smooth[::-1])[::-1], left)  # friction may grow on in the air
    runs = _runs(np.clip((curve - floor) / _least_rise(curve, level) - 1, -1, 1), 1.5)
    if not runs or not _count(5) <= (exit := runs[-1][1]) <= len(curve) - _count(2.5):
        return None
    before = max(np.quantile(smooth[:exit], 0.8), np.median(curve[:exit][-_count(15) :]))
    # A short tail may be earlywood, unless it is lower than that of the rings before it.
    is_ring = len(curve) - exit < _count(10) and left > 0.93 * np.quantile(curve[:exit][-_count(30) :], 0.2)
    return exit if left < _DROP * before and not is_ring else None


def _idle(curve: Array) -> float:
    """The level in the air before the timber; 0 if the needle began in it."""
    level = float(np.median(curve[: _count(1.5)]))
    if level > 0.15 * np.quantile(curve, 0.9):
        return 0.0
    rises = np.flatnonzero(_mean(curve, 2) > level + 0.06 * np.quantile(curve, 0.9))
    return float(np.median(curve[: max(rises[0] if len(rises) else 0, _count(1.5))]))


def _least_rise(curve: Array, level: float) -> float:
    """What stands out from the air, given the wood's `level` above it."""
    noise = float(np.quantile(abs(np.diff(curve, 2)), 0.25)) / 0.78 if len(curve) > 2 else 0.0  # one sd
    return max(_FAINTEST * level, min(2 * noise, 2.5 * _FAINTEST * level), 1e-9)


def _sound_level(net: Array) -> float | None:
    """The median of the wood that is not soft beside the hardest long part."""
    smooth = _mean(net, 8)
    wood = np.sort(smooth[smooth > VOID * smooth.max()])
    if not len(wood):
        return None
    hard = wood[-max(min(_count(_SOUND_LENGTH), len(wood) // 4), 1)]
    return float(f"{np.median(wood[wood > SOFT * hard]):.3g}")


def _runs(gains: Array, cost: float) -> list[_Run]:
    """The runs with the largest sum of `gains` × mm, if each costs `cost` (Viterbi's algorithm).

    Unlike smoothing, this ignores rings and noise yet keeps edges sharp. An edge at an end is free.
    """
    edge, lead, leads = cost / 2, 0.0, []
    for gain in (STEP * gains).tolist():  # by how much being in a run beats being outside
        leads.append(lead := min(max(lead, -edge), edge) + gain)
    inside = [lead > 0]
    for lead in leads[-2::-1]:
        inside.append(lead > (-edge if inside[-1] else edge))
    edges = np.flatnonzero(np.diff([False, *inside[::-1], False])).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _binned(curve: Array, per_mm: float) -> Array:
    sums = np.concatenate(([0.0], np.cumsum(curve)))
    edges = np.arange(int(len(curve) / per_mm / STEP) + 1) * STEP * per_mm
    return np.diff(np.interp(edges, np.arange(len(sums)), sums)) / (STEP * per_mm)


def _mean(values: Array, width: float) -> Array:
    """The running mean over `width` mm."""
    half = _count(width / 2)
    return np.asarray(sliding_window_view(np.pad(values, half, "symmetric"), 2 * half + 1).mean(axis=1))


def _count(length: float) -> int:
    return round(length / STEP)


def _dip(first: int, last: int) -> Dip:
    return Dip.model_validate({"from": STEP * first, "to": STEP * last})
