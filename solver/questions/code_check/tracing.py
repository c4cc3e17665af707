"""From the load cases to the design forces, so that a combination can be added up by hand."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from solver.life.evidence.estimates import with_updated_decay
from solver.probability.distributions import Array
from solver.questions.code_check.calculation import Check
from solver.questions.code_check.combinations import Combination, Term, Terms
from solver.questions.code_check.loading import Loader
from solver.questions.code_check.result import CodeCheck
from solver.structure.combinations import acting_in
from solver.structure.frame import Frame
from solver.structure.joints.seats import Seating
from solver.structure.response import Linear
from solver.structure.solution import Solved
from solver.structure.whole_roof.unfolding import unfolded
from solver.studies.service_life.factors import Factors, accidental_factors

_POINTS = 9  # along a segment
_CLOSE = 1e-3  # as a share, and in kN or kNm


class Trace(NamedTuple):
    """The forces of one check, in kN and kNm: `factors` @ `cases[symbol]` is the design value."""

    terms: Terms
    factors: Array  # with any η of a service life
    cases: dict[str, Array]  # by the symbol of the check's step; each term's, at its characteristic value


class Diagram(NamedTuple):
    """Along one span, in m from its member's first node, kN and kNm."""

    member: str
    positions: Array
    n: Array
    v: Array
    m: Array


class Tracer:
    """Each case counts with what it adds to those before it, so the sums hold in a nonlinear frame too."""

    def __init__(self, result: CodeCheck) -> None:
        self._result, self.frame = result, Frame(with_updated_decay(unfolded(result.project)))
        self._loader, self.seating = Loader(self.frame), Seating(self.frame.rows)

    def trace(self, check: Check) -> Trace | None:
        """None where the check has no forces, or where the frame does not stand under a part of its loads."""
        terms, steps = check.combination.terms, {step.symbol: step.value for step in check.steps}
        places = [{key: one[key] for key in one if key in steps} for one in self._places(check)]
        if not terms or not any(places):
            return None
        solved = self._design(check.combination, [terms[: at + 1] for at in range(len(terms))])
        given = self._factors(check.combination)
        factors = np.array([term.factor * self._scale(term, given) for term in terms])
        for place in filter(None, places) if factors.all() and not solved.is_mechanism.any() else ():
            sums = {symbol: solved.force(linear) for symbol, linear in place.items()}
            if all(_is_close(own[-1], steps[symbol]) for symbol, own in sums.items()):
                return Trace(terms, factors, {key: np.diff(sums[key], prepend=0) / factors for key in sums})
        return None

    def diagrams(self, combination: Combination, members: Iterable[str]) -> list[Diagram]:
        """Empty where the frame does not stand under that combination."""
        solved, mesh, found = self._design(combination, [combination.terms]), self.frame.mesh, []
        for member in () if solved.is_mechanism.any() else members:
            for span in mesh.spans_of[member]:
                parts = []
                for at in mesh.spans[span].segments:
                    segment, (n, v, m, px, py) = mesh.segments[at], solved.forces[:, at, 0]
                    x = np.linspace(0, segment.length, _POINTS)
                    if py:  # the moment's peak
                        x = np.sort(np.append(x, np.clip(-v / py, 0, segment.length)))
                    parts.append([segment.begin + x, n - px * x, v + py * x, m + (v + py * x / 2) * x])
                found.append(Diagram(member, *np.hstack(parts)))
        return found

    def reactions(self, nodes: Sequence[str]) -> dict[Term, Array]:
        """Of each load case at its characteristic value, as (node; fx, fy or m). NaN is a mechanism."""
        actions = acting_in(self.frame.mesh.actions, self._result.year)
        has_own = self.frame.project.analysis.self_weight or self.frame.tables.imposed
        weights = [Term(None, "", 1.0)] if has_own else []
        weights += [Term(name, "", 1.0) for name, action in actions.items() if action.is_permanent]
        others = [
            Term(name, case, 1.0)
            for name, action in actions.items()
            for case in action.alternatives()
            if not action.is_permanent
        ]
        loads = [tuple(weights[: at + 1]) for at in range(len(weights))]
        loads += [(*weights, term) for term in others]
        if not loads or not nodes:
            return {}
        plain = accidental_factors(self.frame.project.design)
        solved = self._solve(self._loader, plain, loads)
        found = np.where(solved.is_mechanism, np.nan, [solved.reactions(node) for node in nodes])
        found = np.concatenate([np.zeros_like(found[..., :1]), found], axis=-1)
        return {
            term: (found[..., at + 1] - found[..., min(at, len(weights))]) / self._scale(term, plain)
            for at, term in enumerate([*weights, *others])
        }

    def _places(self, check: Check) -> Iterator[dict[str, Linear]]:
        """The forces by their steps' symbols. A place on a border has two sides, and a mode may have too."""
        (collection, name), mesh, rows = check.item, self.frame.mesh, self.frame.rows
        if collection == "members" and check.position is not None:
            for at in mesh.segments_of.get(name, ()):
                distance = check.position - mesh.segments[at].begin
                if -1e-6 <= distance <= mesh.segments[at].length + 1e-6:
                    own = dict(zip(("Nd", "Vd", "My,d"), rows.forces(at, distance), strict=True))
                    other = int(self.frame.segments.sideways[at])
                    yield own | ({"Mz,d": rows.forces(other, distance)[2]} if other else {})
        elif collection == "joints" and name in mesh.project.joints:
            seat = self.seating.seat(name)
            for mode in (mode for mode in seat.modes() if mode.name == check.title):
                if mode.turn is not None:
                    yield dict(zip("NV", seat.mechanics.site.forces, strict=False))
                own = {f"{letter}d": force for letter, force in zip("NVM", mode.forces, strict=True) if force}
                yield own
                yield own | ({"Nd": mode.ceiling} if mode.ceiling else {})

    def _factors(self, combination: Combination) -> Factors:
        is_accident = combination.expression == "6.11b"
        return accidental_factors(self.frame.project.design) if is_accident else self._result.factors

    def _scale(self, term: Term, factors: Factors) -> float:
        return factors.on_characteristic(self.frame.mesh.actions[term.action].kind) if term.action else 1.0

    def _design(self, combination: Combination, loads: Sequence[Terms]) -> Solved:
        factors = self._factors(combination)
        return self._solve(self._loader.for_strength(factors), factors, loads)

    def _solve(self, loader: Loader, factors: Factors, loads: Sequence[Terms]) -> Solved:
        columns = loader.loads([Combination("", terms, "permanent") for terms in loads], factors).columns
        means = np.repeat(self.frame.inputs.at_means(), len(loads), axis=1)
        return loader.solve(means, columns, self._result.year)


def _is_close(force: float, step: float) -> bool:
    """Most steps give a magnitude."""
    return math.isclose(abs(force), abs(step), rel_tol=_CLOSE, abs_tol=_CLOSE)
