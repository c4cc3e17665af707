"""The fits and calibrations from which inputs were taken."""

from collections.abc import Iterator

from solver.formats import Cell, join_nonempty, numbers
from solver.language import _, joined, listed
from solver.project.job import AdoptedCalibration, AdoptedSample
from solver.project.model import Project
from solver.questions.updating.calibration import mean_rates
from solver.report.findings import Findings
from solver.report.model import Block
from solver.studies.samples.adoption import resting_on
from solver.studies.samples.summary import fit_again
from solver.views.fitting import detail_tables, fit_charts, fits_table
from solver.views.model import Bullets, Callout, Facts, Heading, Paragraph, table

_ACROSS, _MOST_ROWS = 10, 10  # of the values


def blocks(findings: Findings) -> Iterator[Block]:
    project = findings.project
    for sample in project.job.samples:
        yield from _sample(project, sample, findings.kind == "full")
    for calibration in project.job.calibrations:
        yield from _calibration(project, calibration)


def _sample(project: Project, record: AdoptedSample, is_full: bool) -> Iterator[Block]:
    """Nothing, once no input rests on it."""
    if not (inputs := resting_on(project, record)):
        return
    yield Heading(listed(inputs, quoted=False))
    words = _("{count} values from {source}, column ‘{name}’")
    source = words.format(count=record.count, source=record.source, name=record.heading)
    facts: list[tuple[str, Cell]] = [(_("Data"), source)]
    yield Facts(facts + [(_("Before"), record.before), (_("Adopted"), record.after)] * is_full)
    for name, now in inputs.items():
        if now != record.after:
            words = _("‘{name}’ has been changed since these data were adopted.", name=name)
            yield Callout("warning", "", joined(words, _("It is now: {now}.", now=now) if is_full else ""))
    if is_full:
        result = fit_again(record)
        yield Bullets(record.remarks)
        yield from (fits_table(result), *detail_tables(result).values())
        fit = next((one for one in result.fits if one.family == record.family), result.fits[0])
        charts = fit_charts(result, fit)
        yield from (charts[0], charts[-1])
    values = numbers(record.values) + [""] * (-len(record.values) % _ACROSS)
    rows = [values[at : at + _ACROSS] for at in range(0, len(values), _ACROSS)]
    caption = (
        _("The values") if record.count == len(record.values) else _("Evenly spaced ranks of the values")
    )
    headers = [f"{at + 1}" for at in range(_ACROSS)]
    yield table(join_nonempty(caption, record.unit, by=", "), headers, rows).extracted(range(_MOST_ROWS))


def _calibration(project: Project, record: AdoptedCalibration) -> Iterator[Block]:
    if not (record.rates or project.trusses):
        return
    yield Heading(_("Calibration of the decay rates"))
    factor = _("All rates were multiplied by {factor:.3g}, with the lags kept.", factor=record.factor)
    yield Paragraph(joined(factor, _("That gave {goal}.", goal=record.goal)))
    now = mean_rates(project)
    rows = []
    for one in record.rates:
        rates = one.before, one.before * record.factor, now.get((one.zone, one.face))
        rows.append([one.zone, _(one.face), *numbers(rates)])
    headers = _("Zone"), _("Face"), _("Before"), _("Calibrated"), _("In this report")
    yield table(_("Mean rates, in mm/year"), headers, rows)
