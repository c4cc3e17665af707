"""The directions in standard normal space in which a roof gets worse: by ageing, and by weak timber."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import networkx as nx
import numpy as np
from scipy import sparse

from solver.errors import Item
from solver.life.model import Lifetime
from solver.probability.distributions import Array, Indices
from solver.probability.working import Working
from solver.structure.inputs import Inputs, Variable
from solver.structure.model import StructuralModel

# A deep loss, a fast one, both, and a fast and early one.
_MIXES = (
    {"depth": 1.0, "width": 1.0},
    {"rate": 1.0, "lag": -0.3},
    {"depth": 0.7, "width": 0.7, "rate": 1.0, "lag": -0.3},
    {"rate": 1.0, "lag": -1.0},
)
_STEP = 1.5  # of the differences: a secant serves better than a tangent, so far from the failure
_FEWEST_COLOURS = 14
_IDLE = 1e-4  # a utilisation below this has no slope to speak of
_NUMBERS_AT_ONCE = 500_000

_Direction = dict[int, float]


def ageing_rays(inputs: Inputs) -> sparse.csr_array:
    """(ray, dimension), of length 1: for each face of each zone, for its faces together, and for rust."""
    rows: dict[Item, dict[str, dict[str, int]]] = defaultdict(lambda: defaultdict(dict))
    for row, variable in enumerate(inputs.variables):
        if variable.is_random and _ages(variable) and variable.name != "common rate":
            face, what = variable.name.split()
            rows[variable.item][face][what] = row
    rays: dict[tuple[tuple[int, float], ...], None] = {}
    for faces in rows.values():
        for mix in _MIXES:
            own = [
                _unit([(share, inputs.mixing(face[what])) for what, share in mix.items() if what in face])
                for face in faces.values()
            ]
            for ray in (*own, _unit([(1.0, one) for one in own])):
                rays[tuple(sorted((at, round(share, 6)) for at, share in ray.items()))] = None
    entries = [(number, *entry) for number, ray in enumerate(filter(None, rays)) for entry in ray]
    return _matrix(entries, sum(map(bool, rays)), inputs.dimension)


@dataclass(frozen=True, eq=False)
class Worsening:
    """Ways to press each mode harder. Both directions are (way, dimension), and of length 1 or 0.

    Weak timber multiplies a utilisation, and a heavy roof adds to it: under uplift the two differ widely.
    """

    modes: Indices
    weaker: sparse.csr_array
    steepness: Array  # the rise of ln utilisation along `weaker`
    heavier: sparse.csr_array
    gain: Array  # the rise of the utilisation along `heavier`, as a part of the one that was solved


def find_worsening(
    model: Lifetime, structure: StructuralModel, utilisation: Callable[[Array], Array]
) -> Working[Worsening]:
    """`utilisation` maps (dimension, sample) to (mode, sample).

    A way moves the mode's own timber and what all modes share. A joint has one for each of its members too,
    since the weaker may decide. Parts that share no mode are moved together, so a large frame needs no more
    solutions than a small one.
    """
    inputs, own, skipped = model.inputs, defaultdict(list), {*model.yearly_rows, model.long_term_row}
    for dimension, row in enumerate(inputs.dimension_rows):
        if row not in skipped and not _ages(variable := inputs.variables[row]):
            own[variable.item].append(dimension)
    weights = [at for item in own if item[0] == "actions" for at in own[item]]
    shared = [*weights, *own["analysis", ""]]
    parts = [structure.parts_of(mode) for mode in model.modes]
    colours = _colours(parts)
    step_of = {at: number for number, at in enumerate(shared)}
    width = max((len(own[item]) for item in colours), default=0)
    for item, colour in colours.items():
        step_of |= {at: len(shared) + colour * width + number for number, at in enumerate(own[item])}
    used = {step: number for number, step in enumerate(sorted(set(step_of.values())))}
    steps = _matrix([(used[step], at, _STEP) for at, step in step_of.items()], len(used), inputs.dimension)
    base = utilisation(np.zeros((inputs.dimension, 1)))
    moved, count = np.empty((2, len(parts), len(used))), max(_NUMBERS_AT_ONCE // len(inputs.variables), 4)
    for first in range(0, len(used), count):
        moves = steps[first : first + count].toarray().T
        moved[:, :, first : first + count] = np.hsplit(utilisation(np.hstack([moves, -moves])), 2)
        yield
    ratios = np.where(np.minimum(moved, base) > _IDLE, moved / np.maximum(base, _IDLE), 1.0)
    up, down = np.clip(np.log(ratios) / _STEP, -0.6, 0.6)
    central, worsening = (up - down) / 2, np.where(up > down, np.maximum(up, 0), -np.maximum(down, 0))
    by_weight = (ratios[0] - ratios[1]) / (2 * _STEP)
    modes, weaker, heavier = list[int](), [], []
    for mode, items in enumerate(parts):
        members = [item for item in items if item[0] == "members"]
        ways = [(items, central)] + [((items[0], one), worsening) for one in members if len(members) > 1]
        for way, slopes in ways if items else ():
            dimensions = [at for item in (("analysis", ""), *way) for at in own[item]]
            weaker += [(len(modes), at, slopes[mode, used[step_of[at]]]) for at in dimensions]
            heavier += [(len(modes), at, by_weight[mode, used[step_of[at]]]) for at in weights]
            modes.append(mode)
        modes += [mode] * (not items)
    shape = len(modes), inputs.dimension
    return Worsening(np.array(modes), *_directions(weaker, *shape), *_directions(heavier, *shape))


def _directions(
    slopes: list[tuple[int, int, float]], rows: int, columns: int
) -> tuple[sparse.csr_array, Array]:
    matrix = _matrix([entry for entry in slopes if abs(entry[2]) > 2e-3], rows, columns)
    lengths = np.sqrt(matrix.power(2).sum(axis=1))
    return sparse.csr_array(sparse.diags_array(1 / np.maximum(lengths, 1e-12)) @ matrix), lengths


def _colours(parts: list[tuple[Item, ...]]) -> dict[Item, int]:
    """No two parts of one mode get the same."""
    graph = nx.Graph()
    for items in parts:
        graph.add_nodes_from(items)
        graph.add_edges_from((one, other) for one in items for other in items if one != other)
    colours: dict[Item, int] = {}
    for number, item in enumerate(graph):
        taken, colour = {colours.get(other) for other in graph[item]}, number % _FEWEST_COLOURS
        while colour in taken:
            colour += 1
        colours[item] = colour
    return colours


def _ages(variable: Variable) -> bool:
    return variable.item[0] == "decay" or variable.name in ("rust rate", "zinc rate")


def _unit(parts: list[tuple[float, _Direction]]) -> _Direction:
    total: _Direction = defaultdict(float)
    for scale, direction in parts:
        for at, share in direction.items():
            total[at] += scale * share
    length = float(np.linalg.norm(list(total.values())))
    return {at: share / length for at, share in total.items() if share}


def _matrix(entries: list[tuple[int, int, float]], rows: int, columns: int) -> sparse.csr_array:
    row, column, value = np.array(entries).reshape(-1, 3).T
    return sparse.csr_array((value, (row.astype(int), column.astype(int))), shape=(rows, columns))
