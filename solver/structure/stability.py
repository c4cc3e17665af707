"""Mechanisms, found from the geometry alone, so that no stiffness can hide or feign one."""

import math
from collections.abc import Collection

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from solver.errors import MechanismError
from solver.language import N_, _, listed, ngettext
from solver.probability.distributions import Array
from solver.probability.streams import stream
from solver.project.geometry import with_cause
from solver.structure.freedoms import Freedoms

# A movement of 1 m that strains the frame less than this is free; a chain of 2000 nodes strains 1e-6.
SMALLEST_STRAIN = 1e-7
_MOST_NAMED = 4


def free_motion(freedoms: Freedoms, slack: Collection[int] = ()) -> Array | None:
    """A movement that strains nothing, or None. The `slack` spans are free to stretch."""
    if freedoms.count == 0:
        return None
    strain = _strain_matrix(freedoms, slack)
    squared = sparse.csc_array(strain.T @ strain + 1e-14 * sparse.eye_array(freedoms.count))
    solver, motion = splu(squared), stream(0, "motion", 0).standard_normal(freedoms.count)
    for _step in range(6):  # inverse iteration
        motion = solver.solve(motion)
        motion /= np.linalg.norm(motion)
    return np.append(motion, 0.0) if np.linalg.norm(strain @ motion) < SMALLEST_STRAIN else None


def require_stable(freedoms: Freedoms) -> None:
    if (motion := free_motion(freedoms)) is not None:
        message = _("The frame is a mechanism")
        raise with_cause(freedoms.mesh.project, mechanism_error(freedoms, motion, message))


def mechanism_error(freedoms: Freedoms, solution: Array, opening: str) -> MechanismError:
    """Names the hinges at which the frame folds, and the nodes that move most.

    `solution` is the mechanism's motion by freedom, at any scale. `opening` begins the message.
    """
    mesh = freedoms.mesh
    moves = {node: np.array(freedoms.displacement(node, solution)) for node in mesh.spans_at}
    largest = max(np.hypot(*move) for move in moves.values()) or 1.0
    motion = {node: (float(move[0] / largest), float(move[1] / largest)) for node, move in moves.items()}
    moving = sorted(motion, key=lambda node: -round(math.hypot(*motion[node]), 6))
    moving = [node for node in moving if math.hypot(*motion[node]) > 0.2][:_MOST_NAMED]
    hinges = _hinges(freedoms, motion)[:_MOST_NAMED]
    if hinges:
        message = N_(
            "{opening}: it folds at {part}, and {nodes} can move. Add a member or a support there, or make "
            "the member ends rigid."
        )
        part = _nodes(hinges)
    else:
        message = N_(
            "{opening}: {part} can slide or turn, with {nodes}. Add a support, or fix another direction "
            "of one."
        )
        members = list(dict.fromkeys(name for node in moving for name in sorted(mesh.members_at(node))))
        names = listed(members[:_MOST_NAMED])
        part = ngettext("member {names}", "members {names}", len(members), names=names)
    culprits = [("nodes", node) for node in dict.fromkeys(hinges + moving)]
    return MechanismError(_(message, opening=opening, part=part, nodes=_nodes(moving)), culprits, motion)


def _nodes(names: list[str]) -> str:
    return ngettext("node {names}", "nodes {names}", len(names), names=listed(names))


def _hinges(freedoms: Freedoms, motion: dict[str, tuple[float, float]]) -> list[str]:
    """The nodes at which spans turn against each other, the sharpest fold first."""
    mesh, turns = freedoms.mesh, []
    for span in mesh.spans:
        near, far = (span.to_local(*motion[node])[1] for node in span.nodes)
        turns.append((far - near) / span.length)
    folds = {node: float(np.ptp([turns[index] for index, _ in ends])) for node, ends in mesh.spans_at.items()}
    threshold = max(1e-6, 0.3 * max(map(abs, turns)))
    hinges = (node for node in folds if folds[node] > threshold)
    return sorted(hinges, key=lambda node: -round(folds[node], 6))


def _strain_matrix(freedoms: Freedoms, slack: Collection[int]) -> sparse.csr_array:
    spans, entries = freedoms.mesh.spans, freedoms.resisted_strain()
    entries[list(slack), 0] = 0
    count, sprung = freedoms.count, np.flatnonzero(freedoms.springs)
    # In one step, for each operation on a sparse matrix costs more than a small frame's solution.
    rows = np.append(np.repeat(np.arange(3 * len(spans)), 6), 3 * len(spans) + sprung)
    columns = np.append(np.repeat(freedoms.of_span, 3, axis=0), sprung)
    values = np.append(entries, np.sign(freedoms.springs)[sprung])
    kept = (columns < count) & (values != 0)
    matrix = sparse.csr_array((values[kept], (rows[kept], columns[kept])), (3 * len(spans) + count, count))
    # Only rotations are scaled: scaling each freedom would hide a node held in one direction only.
    turning = np.setdiff1d(freedoms.of_span[:, [2, 5]], [count])
    scale = np.ones(count)
    scale[turning] = 1 / np.sqrt(np.bincount(matrix.indices, matrix.data**2, count)[turning])
    matrix.data *= scale[matrix.indices]
    return matrix
