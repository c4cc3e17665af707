"""What load sharing through the purlins gives: the roof with it, beside the roof without it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from solver.errors import InputError, Notice
from solver.formats import beta_words
from solver.language import _, joined
from solver.life.evidence.estimates import with_updated_decay
from solver.project.by_part import trusses_of
from solver.project.model import Project
from solver.questions.code_check.check import check
from solver.questions.code_check.result import CodeCheck
from solver.questions.over_time.assess import assess
from solver.questions.over_time.result import Assessment
from solver.results import Result, json_of
from solver.structure.frame import Frame
from solver.structure.whole_roof.handed import Handed
from solver.structure.whole_roof.unfolding import unfolded
from solver.years import when


@dataclass(frozen=True)
class Side:
    """The roof with sharing, or without it."""

    assessment: Assessment
    check: CodeCheck
    handed: dict[str, float]  # by truss: the permanent load from its purlins in the year assessed, in kN

    def as_json(self) -> dict[str, Any]:
        check = self.check.as_json()
        used = {key: check[key] for key in ("utilisation", "trusses", "purlins")}
        return {"assessment": self.assessment.as_json(), "check": used, "handed": self.handed}


@dataclass(frozen=True)
class Sharing(Result):
    """`on` and `off` are None until it is finished."""

    project: Project
    progress: float = 0.0
    on: Side | None = None
    off: Side | None = None

    @property
    def converged(self) -> bool:
        return all(side and side.assessment.converged for side in (self.on, self.off))

    @property
    def notices(self) -> tuple[Notice, ...]:
        if self.on is None:
            return ()
        message = _(
            "Without sharing, each truss takes half of each of its bays, and the purlins bend as on rigid "
            "supports. With it, a truss that is soft or rotten sheds load, and its neighbours take more."
        )
        own = (self.on if self.project.ridge.sharing or not self.off else self.off).assessment.notices
        return Notice("assumption", message), *(one for one in own if one.level == "warning")

    @property
    def verdict(self) -> str:
        if not (self.on and self.off):
            return ""
        on, off = self.on.assessment, self.off.assessment
        text = _("In {year} the roof's β is {on} with load sharing, and {off} without it.")
        betas = []
        for at in sorted({0, len(on.years) - 1}):
            shared, alone = (beta_words(one.annual[at], on.target) for one in (on, off))
            betas.append(text.format(year=when(on.years[at]), on=shared, off=alone))
        if on.target_reached == off.target_reached:
            return joined(*betas, on.headline)
        text = _("With it: {on} Without it: {off}")
        return joined(*betas, text.format(on=on.headline, off=off.headline))

    def as_json(self) -> dict[str, Any]:
        return json_of(self, "on", "off", "verdict", "converged", "notices")


def can_share(project: Project) -> bool:
    return bool(project.trusses) and any(one.continuous for one in project.purlins.values())


def compare_sharing(project: Project, **options: Any) -> Iterator[Sharing]:
    """A whole roof with load sharing on, and off. The options are those of `assess`."""
    return sharing_beside(None, project, **options)


def sharing_beside(known: Assessment | None, project: Project, **options: Any) -> Iterator[Sharing]:
    """`known` is the project's own assessment, if that has been made."""
    if not can_share(project):
        message = _(
            "only a continuous purlin shares load between trusses: describe a whole roof that has one"
        )
        raise InputError(message, [("purlins", "")])
    result, sides = Sharing(project), list[Side]()
    for shares in (True, False):
        roof = project.model_copy(update={"ridge": project.ridge.model_copy(update={"sharing": shares})})
        for run in [known] if known and shares == project.ridge.sharing else assess(roof, **options):
            yield replace(result, progress=0.49 * (len(sides) + run.progress))
        handed = Handed(Frame(with_updated_decay(unfolded(roof))), roof.default_year())
        sides.append(Side(run, check(roof), {name: handed.weight_on(name) for name in trusses_of(roof)}))
    yield Sharing(project, 1.0, *sides)
