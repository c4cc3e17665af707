"""One input at several values: a family of curves of β against time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from solver.errors import InputError, KingpostError, NoResultError, Notice
from solver.language import _
from solver.probability.settings import Method
from solver.project.model import Project
from solver.questions.family import Family
from solver.questions.over_time.assess import assess
from solver.questions.over_time.result import Assessment
from solver.questions.parameters import Parameter, parameter
from solver.structure.notices import holders

MOST_VALUES = 12


@dataclass(frozen=True)
class Sweep(Family):
    """`assessments` has one for each of the `values` begun so far."""

    project: Project
    parameter: Parameter
    values: tuple[float, ...]
    assessments: tuple[Assessment, ...]

    @property
    def _begun(self) -> Sequence[Assessment]:
        return self.assessments

    @property
    def _planned(self) -> int:
        return len(self.values)

    @property
    def notices(self) -> tuple[Notice, ...]:
        return self.warnings

    @property
    def curves(self) -> list[tuple[str, Assessment]]:
        """Each named by its value and unit."""
        pairs = zip(self.values, self.assessments, strict=False)
        return [(_named(self.parameter, value), assessment) for value, assessment in pairs]

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """Each once, with the values that it holds for."""
        names = holders((name, assessment.notices) for name, assessment in self.curves)
        text = _("At {value}: {verdict}")
        return tuple(
            Notice("warning", text.format(value=", ".join(own), verdict=notice.message), notice.items)
            for notice, own in names.items()
            if notice.level == "warning"
        )

    def as_json(self) -> dict[str, Any]:
        pairs = zip(self.values, self.assessments, strict=False)
        return {
            "input": self.parameter.key,
            "label": self.parameter.label,
            "unit": self.parameter.unit,
            "present": self.parameter.value,
            "converged": self.converged,
            "curves": [{"value": value} | assessment.as_json() for value, assessment in pairs],
        }


def sweep(
    project: Project,
    key: str,
    values: Sequence[float] | None = None,
    *,
    method: Method = "auto",
    seed: int = 0,
    threads: int | None = None,
    samples: int | None = None,
    cov: float | None = None,
) -> Iterator[Sweep]:
    """Ever fuller results. Every curve draws the same random numbers for each variable.

    `key` is one of `parameters(project)`, and `values` are in its unit: by default the present one and one
    on either side. The options are those of `Settings`.
    """
    varied = parameter(project, key)
    chosen = tuple(dict.fromkeys(suggested_values(varied) if values is None else map(float, values)))
    if not 1 <= len(chosen) <= MOST_VALUES:
        message = _("a sweep takes from 1 to {most} values, not {count}")
        raise InputError(message.format(most=MOST_VALUES, count=len(chosen)))
    done: tuple[Assessment, ...] = ()
    value = chosen[0]
    try:
        variants = {}
        for value in chosen:  # all are checked before any is run
            variants[value] = varied.with_value(project, value)
        for value in chosen:
            run = assess(variants[value], method=method, seed=seed, threads=threads, samples=samples, cov=cov)
            for latest in run:
                yield Sweep(project, varied, chosen, (*done, latest))
            done += (latest,)
    except KingpostError as error:
        kind = NoResultError if isinstance(error, NoResultError) else InputError
        message, at = _("with “{input}” at {value}: {error}"), _named(varied, value)
        raise kind(message.format(input=varied.label, value=at, error=error), error.items) from error


def suggested_values(varied: Parameter) -> tuple[float, ...]:
    """The present value, and one on either side."""
    if varied.is_whole:
        step = 10 if varied.unit == "year" else 1
        return varied.value - step, varied.value, varied.value + step
    if not varied.value:
        return 0.0, 1.0, 2.0
    spread = 0.5 if varied.aspect in ("cov", "sd") or varied.unit in ("×", "mm/year") else 0.2
    low, high = (float(f"{varied.value * factor:.3g}") for factor in (1 - spread, 1 + spread))
    return low, float(f"{varied.value:.6g}"), high


def _named(varied: Parameter, value: float) -> str:
    return f"× {value:g}" if varied.unit.startswith("×") else f"{value:g} {varied.unit}".strip()
