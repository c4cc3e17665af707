"""In the kernel: each span as one force-based element, exact for stepped sections, offsets and end springs.

Its unknowns are the axial force at its far end and its two end moments. Zone edges and load points
therefore add no freedoms, and a short or nearly rotten segment cannot spoil the matrix.
"""

from solver.structure.arithmetic import Value, maximum, sqrt, where
from solver.structure.kernel import tables as t
from solver.structure.kernel.compiling import inlined
from solver.structure.kernel.lanes import bits, rows, spread
from solver.structure.kernel.members import forces_of, keep_max

# A slack span is this much more flexible, so that the gap's sign tells whether it closes again.
_SLACKNESS = 1e8
_WIDEST_GAP = 0.1  # of the span's length; beyond it nothing else holds the frame
_NOISE = 1e-9  # kN


@inlined
def update_flexibility(frame: t.Tables, work: t.Work, afresh: bool) -> None:
    values = rows(work.values, 0)
    for index in range(len(frame.spans)):
        span = frame.spans[index]
        if not (afresh or span.changes):
            continue
        nn = ni = nj = ii = ij = jj = across = spread(0.0)
        for number in range(span.segments[0], span.segments[1]):
            segment, section = frame.segments[number], rows(work.sections, number * t.SECTION_ROWS)
            bending, offset = section[t.BENDING_FLEXIBILITY], section[t.OFFSET_Y]
            nn += segment.length * (section[t.AXIAL_FLEXIBILITY] + offset * offset * bending)
            ni += segment.integrals[0] * offset * bending
            nj += segment.integrals[1] * offset * bending
            ii += segment.integrals[2] * bending
            ij += segment.integrals[3] * bending
            jj += segment.integrals[4] * bending
            across += segment.length * section[t.SHEAR_FLEXIBILITY]
            if segment.tilt:  # the offset varies about its mean
                skew = bending * (segment.tilt * segment.length**3 / 12)
                nn += skew * segment.tilt
                ni -= skew * (1.0 / span.length)
                nj += skew * (1.0 / span.length)
        if span.has_springs:
            nn += values[span.springs[0, 0]] + values[span.springs[1, 0]]
            across += values[span.springs[0, 1]] + values[span.springs[1, 1]]
            ii += values[span.springs[0, 2]]
            jj += values[span.springs[1, 2]]
        across *= 1.0 / span.length**2
        # A pin's moment is no unknown: its row is cut loose here, and zeroed after the inversion.
        flexibility = rows(work.spans, index * t.SPAN_ROWS + t.FLEXIBILITY)
        near, far = span.holds[0], span.holds[1]
        flexibility[0], flexibility[1], flexibility[2] = nn, near * ni, far * nj
        flexibility[3], flexibility[4], flexibility[5] = ii + across, near * far * (ij - across), jj + across


@inlined
def assemble(frame: t.Tables, work: t.Work, states: t.Table, target: t.Table, changing: bool) -> None:
    """Adds the stiffness of the spans that change, or of those that do not."""
    values, matrix = rows(work.values, 0), rows(target, 0)
    for index in range(len(frame.spans)):
        span = frame.spans[index]
        if (span.changes != 0) != changing:
            continue
        state = rows(states, index * t.SPAN_ROWS)
        state[t.GAP_FLEXIBILITY] = state[t.SLACK] * state[0] * _SLACKNESS
        nn, ni, nj, ii, ij, jj = (
            state[0] + state[t.GAP_FLEXIBILITY],
            state[1],
            state[2],
            state[3],
            state[4],
            state[5],
        )
        minor_n, minor_i, minor_j = ii * jj - ij * ij, nj * ij - ni * jj, ni * ij - nj * ii
        scale = values[span.presence] / (nn * minor_n + ni * minor_i + nj * minor_j)
        k = rows(states, index * t.SPAN_ROWS + t.STIFFNESS)
        k[0], k[1], k[2] = scale * minor_n, scale * minor_i, scale * minor_j
        k[3] = span.holds[0] * scale * (nn * jj - nj * nj)
        k[4] = scale * (ni * nj - nn * ij)
        k[5] = span.holds[1] * scale * (nn * ii - ni * ni)
        strain, slot = span.strain, 0
        for row in range(6):
            n, near, far = _times(k, strain[0, row], strain[1, row], strain[2, row])
            for column in range(row + 1):
                entry = n * strain[0, column] + near * strain[1, column] + far * strain[2, column]
                matrix[span.slots[slot]] += entry
                slot += 1


@inlined
def _times(k: Value, a: Value, b: Value, c: Value) -> tuple[Value, Value, Value]:
    return k[0] * a + k[1] * b + k[2] * c, k[1] * a + k[3] * b + k[4] * c, k[2] * a + k[4] * b + k[5] * c


@inlined
def _about_centroid(segment: Value, section: Value, forces: Value) -> tuple[Value, Value, Value]:
    """M, V and py with the moment of N in them: exact for a joint's offset, by the mean N for decay's."""
    n, px, half = forces[t.N], forces[t.PX], 0.5 * segment.length
    offset = segment.offset - segment.tilt * half
    return (
        forces[t.M] + n * offset + (n - px * half) * (section[t.OFFSET_Y] - segment.offset),
        forces[t.V] + n * segment.tilt - px * offset,
        forces[t.PY] - px * (2.0 * segment.tilt),
    )


@inlined
def add_span_loads(frame: t.Tables, work: t.Work) -> None:
    """The response holds each span's forces as a simple beam; the nodes take what restrains its strain."""
    values, response = rows(work.values, 0), rows(work.response, 0)
    for index in range(len(frame.spans)):
        span, state = frame.spans[index], rows(work.spans, index * t.SPAN_ROWS)
        stretch = turn = far_turn = slide = spread(0.0)
        for number in range(span.segments[0], span.segments[1]):
            segment, section = frame.segments[number], rows(work.sections, number * t.SECTION_ROWS)
            forces, length = forces_of(frame, work, number), segment.length
            axial = forces[t.N] - forces[t.PX] * (0.5 * length)
            m, v, p = _about_centroid(segment, section, forces)
            flexibility = section[t.BENDING_FLEXIBILITY] * length
            curvature = flexibility * (m + v * (length / 2) + p * (length * length / 6))
            first_moment = flexibility * (m * (length / 2) + v * (length * length / 3) + p * (length**3 / 8))
            softening = frame.profiles[segment.profile].softening
            if softening:
                skew, shear = flexibility * (softening * length**2 / 12), v + p * (length / 2)
                middle = m + v * (length / 2) + p * (length * length / 5)
                curvature += skew * shear
                first_moment += skew * (middle + shear * (length / 2))
            stretch += axial * length * section[t.AXIAL_FLEXIBILITY] + curvature * section[t.OFFSET_Y]
            stretch += (first_moment - curvature * (0.5 * length)) * segment.tilt
            turn += curvature
            far_turn += curvature * segment.begin + first_moment
            slide += section[t.SHEAR_FLEXIBILITY] * (forces[t.V] + forces[t.PY] * (0.5 * length)) * length
        near = forces_of(frame, work, span.segments[0])
        if span.has_springs:
            far, length = (
                forces_of(frame, work, span.segments[1] - 1),
                frame.segments[span.segments[1] - 1].length,
            )
            stretch += near[t.N] * values[span.springs[0, 0]]
            slide += near[t.V] * values[span.springs[0, 1]]
            slide += (far[t.V] + far[t.PY] * length) * values[span.springs[1, 1]]
        if span.one_way:
            # The gap opens at the end where the span's own loads bring it nearest to the wrong sign.
            state[t.GAP_LOAD] = where(near[t.N] * span.one_way > 0.0, near[t.N], 0.0)
            stretch += state[t.GAP_LOAD] * state[t.GAP_FLEXIBILITY]
        far_turn = (far_turn + slide) * (1.0 / span.length)
        state[t.FREE_STRAIN], state[t.FREE_STRAIN + 1] = stretch, turn - far_turn
        state[t.FREE_STRAIN + 2] = far_turn
        for part in range(3 * span.is_imposed):
            state[t.FREE_STRAIN + part] += span.imposed[part] * values[frame.imposed]
        restrain(span, rows(work.spans, index * t.SPAN_ROWS + t.STIFFNESS), state, response)


@inlined
def restrain(span: Value, stiffness: Value, state: Value, loads: Value) -> None:
    """Adds to the nodes' loads what the span's free strain pushes onto them."""
    n, mi, mj = _times(stiffness, state[t.FREE_STRAIN], state[t.FREE_STRAIN + 1], state[t.FREE_STRAIN + 2])
    for end in range(6):
        loads[span.freedoms[end]] += (
            n * span.strain[0, end] + mi * span.strain[1, end] + mj * span.strain[2, end]
        )


@inlined
def end_forces(
    span: Value, stiffness: Value, state: Value, displacements: Value
) -> tuple[Value, Value, Value]:
    """The axial force and the two end moments."""
    stretch, near, far = -state[t.FREE_STRAIN], -state[t.FREE_STRAIN + 1], -state[t.FREE_STRAIN + 2]
    for end in range(6):
        displacement = displacements[span.freedoms[end]]
        stretch += span.strain[0, end] * displacement
        near += span.strain[1, end] * displacement
        far += span.strain[2, end] * displacement
    return _times(stiffness, stretch, near, far)


@inlined
def recover_forces(frame: t.Tables, work: t.Work) -> Value:
    """Completes each segment's forces, about its centroid. Returns 0, or NaN where the solution failed."""
    response, total = rows(work.response, 0), spread(0.0)
    for index in range(len(frame.spans)):
        span, state = frame.spans[index], rows(work.spans, index * t.SPAN_ROWS)
        n, mi, mj = end_forces(span, rows(work.spans, index * t.SPAN_ROWS + t.STIFFNESS), state, response)
        shear = (mj - mi) * (1.0 / span.length)
        total += n + shear
        if span.one_way:
            state[t.GAP_FORCE] = span.one_way * (n + state[t.GAP_LOAD])
        for number in range(span.segments[0], span.segments[1]):
            segment, forces = frame.segments[number], forces_of(frame, work, number)
            forces[t.N] += n
            forces[t.V] += shear
            forces[t.M] += mi + shear * segment.begin
            m, v, p = _about_centroid(segment, rows(work.sections, number * t.SECTION_ROWS), forces)
            forces[t.M], forces[t.V], forces[t.PY] = m, v, p
    return 0.0 * total


@inlined
def close_all_gaps(frame: t.Tables, work: t.Work) -> bool:
    """Returns whether any was open."""
    was_open = 0
    for index in range(len(frame.spans)):
        state = rows(work.spans, index * t.SPAN_ROWS)
        was_open |= bits(state[t.SLACK] > 0.0)
        state[t.SLACK] = spread(0.0)
    return was_open != 0


@inlined
def update_contact(frame: t.Tables, work: t.Work, one_at_a_time: bool) -> Value:
    """Opens and closes gaps; 1 in lanes that changed. One at a time is Murty's rule, which cannot cycle."""
    changed = spread(0.0)
    for index in range(len(frame.spans)):
        if frame.spans[index].one_way:
            state = rows(work.spans, index * t.SPAN_ROWS)
            threshold = where(state[t.SLACK] > 0.0, -_NOISE / _SLACKNESS, _NOISE)
            slack = where(state[t.GAP_FORCE] > threshold, 1.0, 0.0)
            if one_at_a_time:
                slack = where(changed > 0.0, state[t.SLACK], slack)
            changed = maximum(changed, abs(slack - state[t.SLACK]))
            state[t.SLACK] = slack
    return changed


@inlined
def check_contact(frame: t.Tables, work: t.Work, first: bool) -> Value:
    worst = spread(0.0)
    for index in range(len(frame.spans)):
        span, state = frame.spans[index], rows(work.spans, index * t.SPAN_ROWS)
        if not span.one_way:
            continue
        utilisation = state[t.GAP_FORCE] * state[t.GAP_FLEXIBILITY] * (1.0 / (_WIDEST_GAP * span.length))
        if span.essential:
            # The frame falls as soon as this force changes sign: a smooth measure lets a search find that.
            capacity = rows(work.sections, span.segments[0] * t.SECTION_ROWS)[t.PER_TENSION]
            force = 10.0 * capacity * (state[t.GAP_FORCE] - 1e3 * _NOISE)
            utilisation = rows(work.values, 0)[span.presence] * (force + sqrt(force * force + 1.0))
        keep_max(rows(work.columns, 0), span.column, utilisation, first)
        worst = maximum(worst, utilisation)
    return worst
