"""In the kernel: the sections left in a year, their strength, and the checks along each segment."""

from solver.structure import checks, sections
from solver.structure.arithmetic import Value, maximum, minimum, sqrt, where
from solver.structure.kernel import tables as t
from solver.structure.kernel.compiling import inlined
from solver.structure.kernel.lanes import bits, rows, spread

TENSION, COMPRESSION, SHEAR, LATERAL, SECTION_LOST = range(t.CHECKS)  # as in modes.MEMBER_MODES


@inlined
def update_sections(frame: t.Tables, work: t.Work, year: Value, afresh: bool) -> None:
    """Unless `afresh`, only those that decay."""
    values = rows(work.values, 0)
    for index in range(len(frame.segments)):
        segment = frame.segments[index]
        if not (afresh or segment.ages):
            continue
        member, section = frame.members[segment.member], rows(work.sections, index * t.SECTION_ROWS)
        for loss in range(6):  # these rows are spare until the section is known
            section[loss] = spread(0.0)
        for entry in range(segment.fronts[0], segment.fronts[1]):
            front = frame.fronts[entry]
            years = sections.growing_years(year, front.start, front.stop, values[front.lag])
            reach = values[front.found] + front.walls * values[front.rate] * years
            section[front.loss] = maximum(section[front.loss], where(spread(front.start) > year, 0.0, reach))
        profile, width, depth = frame.profiles[segment.profile], values[member.width], values[member.depth]
        for face in range(4):
            section[face] += profile.trims[face]
        losses = section[0], section[1], section[2], section[3], section[4], section[5]
        b, h, area, iy, iz, wy, wz, web, up, out, lost = sections.remaining_section(
            width * profile.size[0],
            depth * profile.size[1],
            losses,
            (member.shape[0], member.shape[1], member.shape[2]),
        )
        if profile.is_cut:
            y, z = 0.5 * (section[1] - section[0]), 0.5 * (section[3] - section[2])
            cut = _cut_away(frame, profile, section, b, h, y, z)
            hollow = sections.hollow_width(width * profile.size[0], depth * profile.size[1], losses)
            web *= sections.shear_area_share(
                b - hollow, profile.slot_width, profile.cracks, profile.kcr, cut[0] / area
            )
            left = area - cut[0] - sections.THINNEST * minimum(b, h)
            lost = maximum(lost, 1.0 - left / (width * depth * (profile.size[0] * profile.size[1])))
            net = area - cut[0] - minimum(left, 0.0)
            up, iy, wy = sections.net_bending((area, up, iy), net, cut[1], cut[2], h, y)
            out, iz, wz = sections.net_bending((area, out, iz), net, cut[3], cut[4], b, z)
            area, iy, wy, web = net, iy * profile.split[0], wy * profile.split[1], web * profile.split[2]
        iy, iz = iy * profile.stiffness[1], iz * profile.stiffness[1]
        if profile.tapers:
            section[t.WIDENING], section[t.DEEPENING] = (
                profile.taper[0] * width / b,
                profile.taper[1] * depth / h,
            )
        section[t.WIDTH], section[t.DEPTH], section[t.AREA], section[t.LOST] = b, h, area, lost
        section[t.INERTIA_Y], section[t.INERTIA_Z], section[t.SHEAR_AREA] = iy, iz, web
        section[t.MODULUS_Y], section[t.MODULUS_Z] = wy, wz
        section[t.OFFSET_Y] = up * (1e-3 * frame.eccentricity * member.top_side) + segment.offset
        section[t.OFFSET_Z] = out * (1e-3 * frame.eccentricity)
        axial = 1e3 / (values[member.E] * area * profile.stiffness[0])
        section[t.AXIAL_FLEXIBILITY], section[t.SHEAR_FLEXIBILITY] = axial, member.shear_compliance * axial
        section[t.BENDING_FLEXIBILITY] = 1e9 / (values[member.E] * iy)
        fm = values[member.fm] * profile.strength[2]
        section[t.PER_TENSION] = 1e3 / (area * values[member.ft0] * profile.strength[0])
        section[t.PER_MOMENT] = 1e6 / (wy * fm)
        section[t.PER_ECCENTRIC] = 1e6 * abs(section[t.OFFSET_Z]) / (wz * fm)
        section[t.PER_SHEAR] = 1e3 / (web * values[member.fv] * profile.strength[3])


@inlined
def _cut_away(
    frame: t.Tables, profile: Value, losses: Value, b: Value, h: Value, y: Value, z: Value
) -> sections.Moments:
    """What wane and mortises take of the b × h, centred on (y, z), that the `losses` have left."""
    cut = spread(0.0), spread(0.0), spread(0.0), spread(0.0), spread(0.0)
    for corner in range(4):
        if profile.wane[corner]:
            size = profile.wane[corner] - losses[corner // 2] - losses[2 + corner % 2]
            cut = sections.with_corner(cut, size, 1 - 2 * (corner // 2), 1 - 2 * (corner % 2), (b, h, y, z))
    for index in range(profile.slots[0], profile.slots[1]):
        slot = frame.slots[index]
        cut = sections.with_slot(cut, (slot.bottom, slot.top, slot.back, slot.front), (b, h, y, z))
    return cut


@inlined
def update_buckling(frame: t.Tables, work: t.Work, afresh: bool) -> None:
    values, inertias, all_sections = rows(work.values, 0), rows(work.windows, 0), rows(work.sections, 0)
    for index in range(len(frame.windows)):
        window = frame.windows[index]
        if afresh or window.ages:
            inverse = spread(0.0)
            for entry in range(window.terms[0], window.terms[1]):
                term = frame.terms[entry]
                inverse += term.factor / all_sections[term.index * t.SECTION_ROWS + t.INERTIA_Y + window.axis]
            inertias[index] = 1.0 / inverse
    for index in range(len(frame.segments)):
        segment = frame.segments[index]
        if not (afresh or segment.strength_ages):
            continue
        member, section = frame.members[segment.member], rows(work.sections, index * t.SECTION_ROWS)
        modulus, fc0, per_area = values[member.E], values[member.fc0], 1.0 / section[t.AREA]
        for axis in range(2):
            length = 1e3 * frame.windows[segment.windows[axis]].length
            radius_squared = inertias[segment.windows[axis]] * per_area
            slenderness = checks.relative_slenderness(length, radius_squared, fc0, modulus)
            kc = checks.buckling_factor(slenderness, member.straightness[axis], member.plateau[axis])
            share = frame.profiles[segment.profile].strength[1]
            section[t.PER_COMPRESSION_Y + axis] = 1e3 * per_area / (kc * fc0 * share)
        section[t.PER_LATERAL] = spread(0.0)
        if member.is_rectangular:
            length = 1e3 * frame.windows[segment.windows[1]].length
            critical = checks.critical_bending_stress(section[t.WIDTH], section[t.DEPTH], length, modulus)
            if bits(values[member.fm] > checks.STOCKY_IN_BENDING**2 * critical):
                slenderness = sqrt(values[member.fm] / critical)
                reduced = section[t.PER_MOMENT] / checks.lateral_buckling_factor(slenderness)
                section[t.PER_LATERAL] = where(slenderness > checks.STOCKY_IN_BENDING, reduced, 0.0)


@inlined
def forces_of(frame: t.Tables, work: t.Work, segment: int) -> Value:
    return rows(work.response, len(frame.freedoms) + 1 + segment * t.FORCE_ROWS)


@inlined
def _forces_at(forces: Value, x: Value) -> tuple[Value, Value]:
    return forces[t.N] - forces[t.PX] * x, forces[t.M] + (forces[t.V] + 0.5 * forces[t.PY] * x) * x


@inlined
def _stresses(section: Value, axial: Value, moment: Value) -> tuple[Value, Value]:
    return abs(moment) * section[t.PER_MOMENT], abs(axial) * section[t.PER_ECCENTRIC]


# Tension and compression both take the signed force, so that they stay smooth; the larger one applies.
@inlined
def _tension(section: Value, km: float, forces: tuple[Value, Value]) -> Value:
    my, mz = _stresses(section, forces[0], forces[1])
    return checks.tension_with_bending(forces[0] * section[t.PER_TENSION], my, mz, km)


@inlined
def _compression(section: Value, km: float, forces: tuple[Value, Value]) -> Value:
    my, mz = _stresses(section, forces[0], forces[1])
    cy, cz = -forces[0] * section[t.PER_COMPRESSION_Y], -forces[0] * section[t.PER_COMPRESSION_Z]
    return checks.compression_with_bending(cy, cz, my, mz, km)


@inlined
def _within(x: Value, length: float) -> Value:
    return minimum(maximum(x, 0.0), length)


@inlined
def _lateral_buckling(
    forces: Value, length: float, per_moment: Value, per_thrust: Value
) -> tuple[Value, Value]:
    """The highest my/kcrit and the highest (6.35) along a segment, from their values per kNm and per kN."""
    inverse = 1.0 / maximum(abs(forces[t.PY]), 1e-12)
    crest = where(forces[t.PY] > 0.0, -forces[t.V], forces[t.V]) * inverse
    drift = forces[t.PX] * inverse * per_thrust / maximum(per_moment, 1e-12)
    x, bent, worst = spread(0.0), spread(0.0), spread(-1e300)
    for step in range(5):  # the two ends, the peak moment, and two steps from there to the peak of the sum
        axial, moment = _forces_at(forces, x)
        bending = abs(moment) * per_moment
        bent = maximum(bent, bending)
        worst = maximum(worst, checks.lateral_with_compression(bending, -axial * per_thrust))
        if step == 0:
            x = spread(length)
        elif step == 1:
            x = _within(crest, length)
        else:
            x = _within(crest + drift / checks.slope_of_squared(bending), length)
    return bent, worst


@inlined
def _as_if_prismatic(section: Value, forces: Value, length: float, equal: Value) -> Value:
    """Fills `equal` with the forces that stress the middle section as these do the tapering one.

    Returns the largest shear force in the same sense.
    """
    wider, deeper = section[t.WIDENING] * (0.5 * length), section[t.DEEPENING] * (0.5 * length)
    near_area, near_modulus = sections.tapered(-wider, -deeper)
    far_area, far_modulus = sections.tapered(wider, deeper)
    axial, moment = _forces_at(forces, length)
    near, middle, far = forces[t.M] / near_modulus, _forces_at(forces, 0.5 * length)[1], moment / far_modulus
    equal[t.N], equal[t.M] = forces[t.N] / near_area, near
    equal[t.PX] = (equal[t.N] - axial / far_area) * (1.0 / length)
    equal[t.V] = (4.0 * middle - 3.0 * near - far) * (1.0 / length)
    equal[t.PY] = (near + far - 2.0 * middle) * (4.0 / length**2)
    return maximum(abs(forces[t.V]) / near_area, abs(forces[t.V] + forces[t.PY] * length) / far_area)


@inlined
def _about_both_axes(frame: t.Tables, work: t.Work, index: int, km: float) -> Value:
    """(6.11) and (6.12) in a beam without axial force: at the segment's ends, and where each sum peaks."""
    segment, worst = frame.segments[index], spread(0.0)
    own, other = forces_of(frame, work, index), forces_of(frame, work, segment.sideways)
    per_y = rows(work.sections, index * t.SECTION_ROWS)[t.PER_MOMENT]
    per_z = rows(work.sections, segment.sideways * t.SECTION_ROWS)[t.PER_MOMENT]
    for step in range(4):
        x = spread(step * segment.length)
        if step > 1:
            on_y, on_z = where(own[t.PY] > 0.0, per_y, -per_y), where(other[t.PY] > 0.0, per_z, -per_z)
            on_z *= km if step == 2 else 1.0 / km
            bend = maximum(on_y * own[t.PY] + on_z * other[t.PY], 1e-12)
            x = _within(-(on_y * own[t.V] + on_z * other[t.V]) / bend, segment.length)
        my, mz = abs(_forces_at(own, x)[1]) * per_y, abs(_forces_at(other, x)[1]) * per_z
        worst = maximum(worst, checks.tension_with_bending(0.0, my, mz, km))
    return worst


@inlined
def keep_max(columns: Value, column: int, utilisation: Value, first: bool) -> None:
    """Keeps the larger of the column's utilisation and this one. `first` starts a new output."""
    columns[column] = utilisation if first else maximum(columns[column], utilisation)


@inlined
def check_members(frame: t.Tables, work: t.Work, timber: Value, steel: Value, first: bool) -> Value:
    """At each segment's ends and wherever a check peaks. `timber` and `steel` are 1 / the strength factor."""
    values, worst = rows(work.values, 0), spread(0.0)
    for index in range(len(frame.segments)):
        segment = frame.segments[index]
        member, section = frame.members[segment.member], rows(work.sections, index * t.SECTION_ROWS)
        forces = forces_of(frame, work, index)
        present, length, km = values[segment.presence], segment.length, member.km
        shear = maximum(abs(forces[t.V]), abs(forces[t.V] + forces[t.PY] * length))
        if frame.profiles[segment.profile].tapers:
            shear = _as_if_prismatic(section, forces, length, rows(work.spare_forces, 0))
            forces = rows(work.spare_forces, 0)
        near, far = (forces[t.N], forces[t.M]), _forces_at(forces, length)
        tension = maximum(_tension(section, km, near), _tension(section, km, far))
        compression = maximum(_compression(section, km, near), _compression(section, km, far))
        v0, py = forces[t.V], forces[t.PY]
        v1 = v0 + py * length
        # A load along the segment moves each check's peak away from the point of no shear.
        by_tension = -(section[t.PER_TENSION] + section[t.PER_ECCENTRIC])
        by_y = section[t.PER_COMPRESSION_Y] + km * section[t.PER_ECCENTRIC]
        by_z = (section[t.PER_COMPRESSION_Z] + section[t.PER_ECCENTRIC]) * (1.0 / km)
        least_shear = maximum(minimum(v0, v1), -maximum(v0, v1))
        reach = maximum(maximum(by_y, by_z), -by_tension) * abs(forces[t.PX])
        if bits(reach > least_shear * section[t.PER_MOMENT]):
            inverse = 1.0 / (maximum(abs(py), 1e-12) * section[t.PER_MOMENT])
            crest, drift = where(py > 0.0, -v0, v0) * section[t.PER_MOMENT] * inverse, forces[t.PX] * inverse
            peak = _forces_at(forces, _within(crest + drift * by_tension, length))
            tension = maximum(tension, _tension(section, km, peak))
            peak = _forces_at(forces, _within(crest + drift * by_y, length))
            compression = maximum(compression, _compression(section, km, peak))
            peak = _forces_at(forces, _within(crest + drift * by_z, length))
            compression = maximum(compression, _compression(section, km, peak))
        if segment.sideways:
            tension = _about_both_axes(frame, work, index, km)
        scale = present * (steel if member.is_steel else timber)
        tension, compression = scale * tension, scale * compression
        shear = scale * shear * section[t.PER_SHEAR]
        lateral, lost = spread(0.0), present * section[t.LOST]
        is_slender = section[t.PER_LATERAL] > 0.0
        # With a kcrit of 1, (6.35) counts as compression and bending. It passes (6.24) only where my > km.
        if bits(is_slender) or (km < 1.0 and bits(maximum(tension, compression) > km)):
            per_moment = scale * maximum(section[t.PER_LATERAL], section[t.PER_MOMENT])
            bent, combined = _lateral_buckling(
                forces, length, per_moment, scale * section[t.PER_COMPRESSION_Z]
            )
            lateral = where(is_slender, maximum(bent, combined), 0.0)
            compression = where(is_slender, compression, maximum(compression, combined))
        columns = rows(work.columns, 1 + index * t.CHECKS)
        keep_max(columns, TENSION, tension, first)
        keep_max(columns, COMPRESSION, compression, first)
        keep_max(columns, SHEAR, shear, first)
        keep_max(columns, LATERAL, lateral, first)
        columns[SECTION_LOST] = lost if first or not segment.ages else maximum(columns[SECTION_LOST], lost)
        worst = maximum(maximum(worst, lost), maximum(maximum(tension, compression), maximum(shear, lateral)))
    return worst


@inlined
def _probe(frame: t.Tables, response: Value, begin: int, end: int) -> Value:
    total = spread(0.0)
    for entry in range(begin, end):
        total += frame.terms[entry].factor * response[frame.terms[entry].index]
    return total


@inlined
def check_limits(
    frame: t.Tables, work: t.Work, limit_rows: t.Table, timber: Value, steel: Value, first: bool
) -> Value:
    """Joints and the like: √(axial² + shear²) + moment, each a force over a capacity that Python sampled.

    `timber` and `steel` multiply the utilisations in each material; `timber` includes 1/kmod.
    """
    values, response, worst = rows(work.values, 0), rows(work.response, 0), spread(0.0)
    for index in range(len(frame.limits)):
        limit = frame.limits[index]
        axial = _probe(frame, response, limit.probes[0], limit.probes[1])
        if limit.probes[4] > limit.probes[3]:
            axial = minimum(axial, _probe(frame, response, limit.probes[3], limit.probes[4]))
        demand = maximum(axial * values[limit_rows[index, 0]], -axial * values[limit_rows[index, 1]])
        if limit.probes[2] > limit.probes[1]:
            shear = _probe(frame, response, limit.probes[1], limit.probes[2]) * values[limit_rows[index, 2]]
            demand = sqrt(demand * demand + shear * shear)
        demand += (
            abs(_probe(frame, response, limit.probes[2], limit.probes[3])) * values[limit_rows[index, 3]]
        )
        demand *= values[limit.presence] * (steel if limit.is_steel else timber)
        keep_max(rows(work.columns, 0), limit.column, demand, first)
        worst = maximum(worst, demand)
    return worst
