"""The kernel's one entry: sections, assembly, solution and checks for all cases, LANES samples at a time."""

from solver.structure.arithmetic import Value, maximum, where
from solver.structure.kernel import members, second_order, skyline, spans
from solver.structure.kernel import tables as t
from solver.structure.kernel.compiling import entry_point, inlined
from solver.structure.kernel.lanes import bits, rows, spread

_CHANGES_ALL_AT_ONCE = 8
_MOST_CONTACT_STEPS = 200


@entry_point
def evaluate(frame: t.Tables, loading: t.Cases, values: t.Table, work: t.Work, out: t.Outputs) -> None:
    cases = loading.cases
    for block in range(out.worst.shape[1] // t.LANES):
        _begin_block(frame, values, work, block)
        steel = 1.0 / rows(work.values, 0)[frame.model_uncertainty]
        worst = invalid = spread(0.0)
        singular = False
        for index in range(len(cases)):
            case, afresh = cases[index], index == 0
            is_new_year = afresh or case.year != cases[index - 1].year
            if is_new_year:
                members.update_sections(frame, work, case.year + rows(work.values, 0)[t.YEARS_ROW], afresh)
                members.update_buckling(frame, work, afresh)
                spans.update_flexibility(frame, work, afresh)
            was_open = frame.has_contact and spans.close_all_gaps(frame, work)
            if afresh:
                _assemble_steady(frame, work)
            stale = is_new_year or was_open
            mechanism = spread(0.0)
            for step in range(_MOST_CONTACT_STEPS):
                if stale:
                    _copy(work.steady_matrix, work.matrix)
                    spans.assemble(frame, work, work.spans, work.matrix, True)
                    singular = skyline.factorise(frame, work.matrix, work.pivots)
                _apply_loads(frame, work, loading.factors[index])
                spans.add_span_loads(frame, work)
                mechanism = skyline.substitute(frame, work.matrix, work.pivots, work.response, singular)
                invalid += spans.recover_forces(frame, work)
                if not frame.has_contact:
                    break
                unsettled = spans.update_contact(frame, work, step >= _CHANGES_ALL_AT_ONCE)
                mechanism, stale = maximum(mechanism, 2.0 * unsettled), bits(unsettled > 0.0) != 0
                if not stale:
                    break
            if len(frame.chords):
                mechanism = maximum(mechanism, second_order.amplify(frame, work))
            first = afresh or case.output != cases[index - 1].output
            timber = steel / (case.kmod * rows(work.values, 0)[case.strength])
            members.keep_max(rows(work.columns, 0), t.MECHANISM_COLUMN, mechanism, first)
            worst = maximum(mechanism, spread(0.0) if first else worst)
            worst = maximum(worst, members.check_members(frame, work, timber, steel, first))
            if len(frame.limits):
                limit_rows = loading.limit_rows[case.state]
                worst = maximum(worst, members.check_limits(frame, work, limit_rows, timber, steel, first))
            if frame.has_contact:
                worst = maximum(worst, spans.check_contact(frame, work, first))
            if index + 1 == len(cases) or cases[index + 1].output != case.output:
                _report(frame, work, out, case.output, block, worst + invalid)


@inlined
def _copy(source: t.Table, target: t.Table) -> None:
    reading, writing = rows(source, 0), rows(target, 0)
    for row in range(len(source)):
        writing[row] = reading[row]


@inlined
def _add_load(frame: t.Tables, target: t.Table, load: int, factor: Value) -> None:
    response = rows(target, 0)
    for entry in range(frame.loads[load], frame.loads[load + 1]):
        response[frame.terms[entry].index] += frame.terms[entry].factor * factor


@inlined
def _begin_block(frame: t.Tables, values: t.Table, work: t.Work, block: int) -> None:
    last = values.shape[1] - 1  # spare lanes repeat the last sample
    for row in range(len(values)):
        for lane in range(t.LANES):
            work.values[row, lane] = values[row, min(block * t.LANES + lane, last)]
    for row in range(len(work.own_weight)):
        rows(work.own_weight, 0)[row] = spread(0.0)
    for member in range(len(frame.members)):
        _add_load(frame, work.own_weight, member, rows(work.values, 0)[frame.members[member].weight])


@inlined
def _assemble_steady(frame: t.Tables, work: t.Work) -> None:
    matrix = rows(work.steady_matrix, 0)
    for slot in range(len(work.steady_matrix)):
        matrix[slot] = spread(0.0)
    for index in range(len(frame.freedoms)):
        matrix[frame.freedoms[index].origin + index] = spread(frame.freedoms[index].spring)
    spans.assemble(frame, work, work.spans, work.steady_matrix, False)


@inlined
def _apply_loads(frame: t.Tables, work: t.Work, factors: t.Table) -> None:
    _copy(work.own_weight, work.response)
    for pattern in range(len(factors)):
        if factors[pattern] != t.ZERO_ROW:
            _add_load(
                frame, work.response, len(frame.members) + pattern, rows(work.values, 0)[factors[pattern]]
            )


@inlined
def _write_out(source: t.Table, target: t.Table, output: int, block: int) -> None:
    blocks = target.shape[2] // t.LANES
    for row in range(target.shape[1]):
        rows(target, block)[(output * target.shape[1] + row) * blocks] = rows(source, 0)[row]


@inlined
def _report(frame: t.Tables, work: t.Work, out: t.Outputs, output: int, block: int, worst: Value) -> None:
    place = output * (out.worst.shape[1] // t.LANES) + block
    rows(out.worst, 0)[place] = worst
    _write_out(work.columns, out.columns, output, block)
    _write_out(work.response, out.response, output, block)
    _write_out(work.sections, out.sections, output, block)
    if out.failures.size and bits(worst > 1.0):
        columns, governing, highest = rows(work.columns, 0), spread(0.0), spread(1.0)
        for column in range(len(work.columns)):
            failing = bits(columns[column] > 1.0)
            if failing:
                out.failures[block, output, frame.modes[column]] |= failing
                governing = where(columns[column] > highest, frame.modes[column], governing)
                highest = maximum(highest, columns[column])
        rows(out.governing, 0)[place] = governing
