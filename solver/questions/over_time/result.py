"""Reliability against time, with the Eurocode check beside it and the verdict on both."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from solver.language import _, joined
from solver.life.forecast import Forecast
from solver.probability.distributions import Array
from solver.probability.estimate import Probability
from solver.project.by_part import by_part
from solver.questions import verdict as wording
from solver.questions.compliance import Compliance, Tone, compliance


@dataclass(frozen=True)
class Assessment(Forecast):
    trusses: dict[str, "Assessment"] = field(default_factory=dict)  # of a whole roof, along its ridge

    def __post_init__(self) -> None:
        """The warning on the credit follows the curves, by whatever method they were made or joined."""
        if self.finished:
            others = (each for each in self.notices if not isinstance(each, wording.RestsOnCredit))
            own = [wording.credit_warning(self)] if self.rests_on_credit else []
            object.__setattr__(self, "notices", (*own, *others))

    @property
    def compliance(self) -> Compliance:
        """What the Eurocode check says of this roof over the forecast. The first call makes the checks."""
        return compliance(self.project)

    @property
    def tone(self) -> Tone:
        """The verdict's colour. It is good only where nothing at all speaks against the roof."""
        if self.standing == "now":
            return "error"
        is_firm = self.finished and self.converged and not self.is_close and not self.rests_on_credit
        return "good" if self.standing == "safe" and is_firm and self.compliance.passes else "warning"

    @property
    def headline(self) -> str:
        """β against the target, in one sentence. Never show it without the rest of the verdict."""
        return wording.headline(self)

    @property
    def grounds(self) -> str:
        """The rest of the verdict: β without any credit, the Eurocode check, and which failure is meant."""
        return joined(wording.credit(self), self.compliance.sentence, _(wording.FIRST_FAILURE))

    @property
    def verdict(self) -> str:
        return joined(self.headline, self.grounds)

    def as_json(self) -> dict[str, Any]:
        standing = ("target", "method", "seed", "samples", "solves", "seconds", "converged", "survival")
        bare = self.without_credit
        key_years = sorted({self.years[0], self.target_reached or self.years[0], self.years[-1]})
        content = {
            "years": list(self.years),
            **self._curves_json(),
            "uncredited": [at.as_json() for at in bare.annual] if bare else None,
            "uncredited_target_reached": bare.target_reached if bare else None,
            "rests_on_credit": self.rests_on_credit,
            "eurocode": self.compliance.as_json(),
            "verdict": self.verdict,
            **{key: getattr(self, key) for key in standing},
            "breakdown": {str(year): self._breakdown_json(year) for year in key_years},
            "notices": [notice.as_json() for notice in self.notices],
        }
        if self.trusses:
            content["trusses"] = {name: own._curves_json() for name, own in self.trusses.items()}
            content["purlins"] = {name: self._purlin_json(name) for name in self.project.purlins}
        return content

    @cached_property
    def columns_by_part(self) -> dict[str, list[int]]:
        """In the breakdown, those of each truss's and purlin's members and joints."""
        columns = {item: at for at, item in enumerate(self.breakdown.items, len(self.breakdown.modes))}
        return {part: list(own.values()) for part, own in by_part(self.project, columns).items()}

    def chance_of_any(self, pf: Array) -> Array:
        """By year, from `pf` by year and item: the sum, which errs on the safe side, up to the roof's."""
        return np.minimum(pf.sum(axis=1), [one.pf or 1.0 for one in self.annual])

    def _curves_json(self) -> dict[str, Any]:
        return {
            "annual": [at.as_json() for at in self.annual],
            "cumulative": [at.as_json() for at in self.cumulative],
            "target_reached": self.target_reached,
        }

    def _purlin_json(self, name: str) -> dict[str, Any]:
        sums = self.chance_of_any(self.breakdown.pf[:, self.columns_by_part[name]]).tolist()
        bounds = self.breakdown.bounds.tolist()
        annual = [Probability.or_bound(pf, None, bound) for pf, bound in zip(sums, bounds, strict=True)]
        reached = replace(self, annual=tuple(annual)).target_reached
        return {"annual": [one.as_json() for one in annual], "target_reached": reached}

    def _breakdown_json(self, year: int) -> dict[str, Any]:
        content: dict[str, Any] = {}
        for (collection, name), probability in self.items(year).items():
            content.setdefault(collection, {})[name] = probability.as_json() | {"share": 0.0, "modes": {}}
        for result in self.modes(year):
            if result.item[1]:
                entry = content[result.item[0]][result.item[1]]
                entry["share"] += result.share
                entry["modes"][result.mode] = result.probability.as_json() | {"share": result.share}
        return content
