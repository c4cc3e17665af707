"""Putting a sample into a material, an action or the roof's site, with its statistical uncertainty."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from solver.errors import InputError, Notice
from solver.language import _, joined, listed
from solver.probability.distributions import FAMILIES, Array, Distribution, Gumbel, Lognormal
from solver.probability.extremes import forecast, gumbel_through, reduced_variate
from solver.probability.predictive import DESIGN_TAIL, NormalGamma
from solver.project.edits import put, revised
from solver.project.job import MOST_RECORDS, MOST_VALUES, AdoptedSample
from solver.project.materials import DERIVED_PROPERTIES, Material
from solver.project.model import Project
from solver.project.numbers import format_number
from solver.project.quantity import Uncertain, distribution_of
from solver.project.roof import Roof
from solver.project.tables.units import kind_of, known_unit
from solver.results import json_of
from solver.studies.samples.characteristic import LEAST_COV
from solver.studies.samples.summary import CLOSE_AIC, LONGEST_RECORD, SampleFit
from solver.studies.samples.uses import WATER, Use, in_unit, uses

PRIOR_TESTS_OF_MEAN = 3  # a judgement: a class says little about one old roof
PRIOR_TESTS_OF_SCATTER = 10  # JCSS Probabilistic Model Code 3.5
FEWEST_YEARS = 10

_SITE = {"ground_snow": ("snow_cov", "sk"), "wind_speed": ("wind_cov", "vb")}  # its CoV, and its symbol
_LARGEST_COV = 1.0
_CONFLICT = 0.01
_WIDEST_SPEEDS = 0.4  # CoV; annual maxima have 0.1 to 0.2
_WIDE_PRESSURE = 0.5  # CoV
# Means beyond these are in another unit, or of something else. For timber, and then for steel.
_CREDIBLE = {"E": ((1e3, 4e4), (5e4, 2.5e5)), "density": ((150, 1400), (6500, 8500))}
_CREDIBLE_STRENGTH = ((0.5, 250), (50, 2000))


@dataclass(frozen=True)
class Adoption:
    """`before` and `after` describe the input in words; `project` has the new one."""

    use: Use
    project: Project
    value: Uncertain
    before: str
    after: str
    notices: tuple[Notice, ...] = ()

    def as_json(self) -> dict[str, Any]:
        return {"into": self.use.key} | json_of(self, "before", "after", "value", "notices")


def adopt(
    project: Project,
    sample: SampleFit,
    use: Use,
    *,
    unit: str | None = None,
    per: float | None = None,
    prior: bool = True,
) -> Adoption:
    """The project with the sample in the input `use`.

    Args:
        unit: of the column, in place of the table's own.
        per: the reading, in that unit, at which an action's loads arise as drawn.
        prior: whether tests update the material's present value, or replace it.
    """
    if use.is_maxima and not sample.forecast:
        yearly = sample.as_maxima()
        adoption = adopt(project, yearly, use, unit=unit, per=per, prior=prior)
        unseen = (notice for notice in yearly.notices if notice not in sample.notices)
        return replace(adoption, notices=(*unseen, *adoption.notices))
    unit = (known_unit(unit) or unit) if unit else use.unit_of(sample.column)
    if use.collection == "actions":
        adoption = _into_action(project, sample, use, unit, per)
    elif use.collection == "roof":
        adoption = _into_roof(project, sample, use, in_unit(sample, unit, use), unit)
    else:
        adoption = _into_material(project, sample, use, in_unit(sample, unit, use), prior)
    return adoption if adoption.project == project else _recorded(adoption, sample, unit)


def resting_on(project: Project, record: AdoptedSample) -> dict[str, str]:
    """The inputs that cite the sample, by their labels, each in the words of `Adoption.after`."""
    found = {}
    for use in (use for use in uses(project) if use.field == record.field):
        holder = project.roof if use.collection == "roof" else getattr(project, use.collection)[use.name]
        assert holder is not None
        value = getattr(holder, use.field)
        if isinstance(holder, Roof) and record.note in holder.note:
            found[use.label] = _site_words(holder, use)
        elif isinstance(value, Uncertain) and record.note in value.note:
            found[use.label] = _described(value, use)
    return found


def _recorded(adoption: Adoption, sample: SampleFit, unit: str) -> Adoption:
    """With the sample kept in the project for its report, in place of those that nothing cites any more."""
    values, project = sample.values, adoption.project
    if sample.n > MOST_VALUES:
        values = np.quantile(values, (np.arange(MOST_VALUES) + 0.5) / MOST_VALUES, method="nearest")
    record = AdoptedSample(
        field=adoption.use.field,
        note=adoption.value.note,
        source=sample.source,
        heading=sample.column.heading,
        unit=unit,
        count=sample.n,
        values=tuple(values.tolist()),
        is_maxima=sample.forecast is not None,
        family=adoption.value.dist,
        before=adoption.before,
        after=adoption.after,
        remarks=tuple(notice.message for notice in (*adoption.notices, *sample.notices)),
    )
    others = (one for one in project.job.samples if (one.field, one.note) != (record.field, record.note))
    kept = (*(one for one in others if resting_on(project, one)), record)[-MOST_RECORDS:]
    return replace(adoption, project=revised(project, job=project.job.model_copy(update={"samples": kept})))


def _into_material(project: Project, sample: SampleFit, use: Use, values: Array, prior: bool) -> Adoption:
    material, is_normal = project.materials[use.name], use.field == "density"
    _check_credible(values, use, material, sample)
    present, citation = material.properties()[use.field], _citation(sample, "tests")
    words = _described(present, use)
    if isinstance(present, Uncertain) and present.note.startswith(citation):
        return Adoption(use, project, present, words, words)
    tests = NormalGamma.of(values if is_normal else np.log(values))
    believed = _prior(material, use.field) if prior else None
    known = believed.updated(tests) if believed else tests
    known = replace(known, sd=max(known.sd, LEAST_COV * (known.mean if is_normal else 1)))
    law = known.as_normal() if is_normal else known.as_lognormal()
    _check_enough(law, sample)
    own = known.sd / known.mean if is_normal else math.sqrt(math.expm1(known.sd**2))
    basis = _("updating the prior") if believed else _("without a prior")
    remark = _("{basis}. The CoV of {own:.3f} is widened to {cov:.3f} for statistical uncertainty.")
    remark = remark.format(basis=basis, own=own, cov=law.cov)
    value = _measured("normal" if is_normal else "lognormal", law, f"{citation}, {remark}")
    changed = put(project, "materials", use.name, revised(material, **{use.field: value}))
    origin = _("A {family} distribution from {n} tests, {how}", family=_(value.dist), n=sample.n, how=remark)
    notices = (
        *_conflict(believed, tests),
        Notice("assumption", origin),
        *_weaker_fit(sample, law, values.mean() / sample.mean),
        *(Notice("assumption", text) for text in _assumptions(material, use.field)),
    )
    return Adoption(use, changed, value, words, _described(value, use), notices)


def _prior(material: Material, key: str) -> NormalGamma | None:
    """Earlier tests are replaced and never counted twice, so a measured value gives way to the class's."""
    given = getattr(material, key)
    if isinstance(given, Uncertain) and given.origin == "measured":
        if material.strength_class is None and key not in DERIVED_PROPERTIES:
            return None
        material = revised(material, **{key: None})
    law = distribution_of(material.properties()[key])
    if not law.sd:
        return None
    logs = Lognormal(law.mean, law.sd)
    mean, sd = (law.mean, law.sd) if key == "density" else (logs.mu, logs.sigma)
    return NormalGamma(mean, PRIOR_TESTS_OF_MEAN, sd, PRIOR_TESTS_OF_SCATTER)


def _conflict(believed: NormalGamma | None, tests: NormalGamma) -> Iterator[Notice]:
    if believed and believed.p_value(tests) < _CONFLICT:
        side = _("above") if tests.mean > believed.mean else _("below")
        advice = _("Check the unit and the specimens, or drop the prior.")
        yield Notice("warning", joined(_("The tests lie far {side} the prior.", side=side), advice))


def _weaker_fit(sample: SampleFit, law: Distribution, scale: float) -> Iterator[Notice]:
    """The JCSS prescribes the family, but the tests may show a longer lower tail."""
    best = sample.fits[0]
    own = next(fit for fit in sample.fits if FAMILIES[fit.family] is type(law))
    lowest = scale * best.law.fractile(DESIGN_TAIL)
    if best.aic < own.aic - CLOSE_AIC and lowest < 0.9 * law.fractile(DESIGN_TAIL):
        text = _(
            "The {family} distribution fits better, and gives weaker pieces than the {used} one that "
            "is used. Consider entering it in the material's form."
        )
        yield Notice("warning", text.format(family=_(best.family), used=_(own.family)))


def _assumptions(material: Material, key: str) -> Iterator[str]:
    derived = {"fm": ("ft0", "fc0", "fv"), "density": ("fc90",)}.get(key, ())
    if following := listed((name for name in derived if getattr(material, name) is None), quoted=False):
        yield _("It also sets {following}, by the rules for derived properties.", following=following)
    if key.startswith("f"):
        cracks = _(" and cracked like the members") if key == "fv" else ""
        yield _("The specimens are of full size{cracks}. Small clear ones are far stronger.", cracks=cracks)


def _check_credible(values: Array, use: Use, material: Material, sample: SampleFit) -> None:
    if values.min() <= 0:
        message = _("row {line} holds a value of 0 or less: correct it, or clear it if it is no result")
        raise InputError(message.format(line=sample.column.lines[int(values.argmin())]))
    low, high = _CREDIBLE.get(use.field, _CREDIBLE_STRENGTH)[material.product == "steel"]
    if not low <= values.mean() <= high:
        message = _(
            "a mean of {mean:.4g} {unit} cannot be right for {key} of '{name}': check the column and its unit"
        )
        raise InputError(message.format(mean=values.mean(), unit=use.unit, key=use.field, name=use.name))


def _check_enough(law: Distribution, sample: SampleFit) -> None:
    if law.cov > _LARGEST_COV:
        message = _("{n} values with this scatter leave a CoV above 1: add more, or use a prior", n=sample.n)
        raise InputError(message)


def _into_action(project: Project, sample: SampleFit, use: Use, unit: str, per: float | None) -> Adoption:
    action, is_speed = project.actions[use.name], kind_of(unit) == "speed"
    if is_speed and action.kind != "wind":
        raise InputError(_("only wind can be given as a speed: choose another column"))
    if action.kind == "wind" and not unit:
        raise InputError(_("wind may be a speed or a pressure: state the column's unit"))
    if per is None or not 0 < per < math.inf:
        message = _(
            "the value of '{name}' multiplies its loads as drawn: state at how many {units} those loads arise"
        )
        raise InputError(message.format(name=use.name, units=unit or _("of the column’s units")))
    if action.is_permanent:
        family, law = "normal", NormalGamma.of(sample.values / per).as_normal()
        _check_enough(law, sample)
    else:
        family, law = "gumbel", (_pressure if is_speed else _annual_maximum)(sample.values / per)
    note = _citation(sample, "values" if action.is_permanent else "annual maxima")
    value = _measured(family, law, f"{note}, per {f'{per:g} {unit}'.strip()}, with statistical uncertainty.")
    changed = revised(action, value=value)
    before, after = _described(action.value, use), _described(changed.value, use)
    notices = tuple(_leap(action.characteristic, changed.characteristic))
    return Adoption(use, put(project, "actions", use.name, changed), value, before, after, notices)


def _into_roof(project: Project, sample: SampleFit, use: Use, values: Array, unit: str) -> Adoption:
    assert project.roof is not None
    roof, law, is_snow = project.roof, _annual_maximum(values), use.field == "ground_snow"
    cov_key, symbol = _SITE[use.field]
    level, cov = _rounded(law.fractile(0.98)), _rounded(law.cov if is_snow else _pressure(values).cov)
    note = f"{symbol}: {_citation(sample, 'annual maxima')} in {unit}, with statistical uncertainty."
    others = [line for line in roof.note.splitlines() if not line.startswith(f"{symbol}: ")]
    lines = roof.note.splitlines() if note in roof.note else [*others, note]
    # The roof's one origin also covers its weights and sizes, so it is left as it is.
    changed = revised(roof, **{use.field: level, cov_key: cov, "note": "\n".join(lines)})
    before, after = _site_words(roof, use), _site_words(changed, use)
    station = _("The station has the site's altitude and climate.")
    if not is_snow:
        station = _(
            "The speeds are 10-minute means at 10 m over open country. The CoV is that of the pressure."
        )
        if cov >= _WIDE_PRESSURE:
            station += _(
                " It is wide, and allows for the record's shortness only in part: more years narrow it."
            )
    elif unit == WATER:
        station += _(" The values are water equivalents, not depths of snow.")
    notices = [*_leap(getattr(roof, use.field), level), Notice("assumption", station)]
    if level < getattr(roof, use.field):
        doubt = _("This lowers {symbol}. The national annex may not allow it.", symbol=symbol)
        notices.insert(0, Notice("warning", doubt))
    value = _measured("gumbel", law, note)
    return Adoption(use, revised(project, roof=changed), value, before, after, tuple(notices))


def _site_words(roof: Roof, use: Use) -> str:
    cov_key, symbol = _SITE[use.field]
    return f"{symbol} {getattr(roof, use.field):.3g} {use.unit}, CoV {getattr(roof, cov_key):.3f}"


def _annual_maximum(values: Array) -> Gumbel:
    if not FEWEST_YEARS <= values.size <= LONGEST_RECORD:
        message = _(
            "a load needs {least} to {most} annual maxima, not {count}: give the largest value of each year"
        )
        raise InputError(message.format(least=FEWEST_YEARS, most=LONGEST_RECORD, count=values.size))
    if values.min() < 0:
        raise InputError(_("an annual maximum is negative: correct it, or clear its cell"))
    return forecast(values, ()).widened


def _pressure(speeds: Array) -> Gumbel:
    """The pressure that has the speed's 50-year level and, as far as a Gumbel can, its 1000-year level.

    For a short record that takes a CoV near 1 or beyond, and so a mean far below the pressures that were
    measured. The CoV then stops at 0.5, or at that of the squared speeds, which EN 1991-1-4 (4.2)
    takes as Gumbel.
    """
    speed = _annual_maximum(speeds)
    if speeds.std(ddof=1) > _WIDEST_SPEEDS * speeds.mean():
        raise InputError(_("these speeds scatter too widely to be annual maxima: check them, or add years"))
    first, second = (
        (float(reduced_variate(tail)), speed.fractile(1 - tail) ** 2) for tail in (0.02, DESIGN_TAIL)
    )
    pressure, widest = gumbel_through(first, second), max(_WIDE_PRESSURE, _annual_maximum(speeds**2).cov)
    if pressure.sd <= widest * pressure.mean:
        return pressure
    mean = first[1] / Gumbel(1.0, widest).fractile(0.98)
    return Gumbel(mean, widest * mean)


def _leap(before: float, after: float) -> Iterator[Notice]:
    if before > 0 and not 0.5 < after / before < 2:
        leap = _("The characteristic value becomes {ratio:.2g} times what it was.", ratio=after / before)
        yield Notice("warning", leap)


def _citation(sample: SampleFit, what: str) -> str:
    """In English, since a value's note is matched against it to tell that a sample is adopted already."""
    source = f"{sample.source}, column '{sample.column.heading}'"
    return f"{sample.n} {what} (mean {sample.mean:.5g}) from {source}"


def _measured(family: Any, law: Distribution, note: str) -> Uncertain:
    if law.mean <= 0:
        raise InputError(_("the mean is not above 0: give the values as positive numbers"))
    mean, cov = _rounded(law.mean), _rounded(law.cov)
    return Uncertain(dist=family, mean=mean, cov=cov, origin="measured", note=note)


def _rounded(number: float) -> float:
    return float(f"{number:.5g}")


def _described(quantity: float | Uncertain, use: Use) -> str:
    law = distribution_of(quantity)
    mean = f"{format_number(law.mean, 4)} {use.unit}".strip()
    if not law.sd:
        return _("{mean}, fixed", mean=mean)
    fractile = 0.05 if use.collection == "materials" else 0.98 if use.is_maxima else 0.95
    value = format_number(law.fractile(fractile), 3)
    text = _("mean {mean}, CoV {cov:.3f}, {share:g} % value {value}")
    return text.format(mean=mean, cov=law.cov, share=100 * fractile, value=value)
