"""Whether friction holds the bearings that have nothing else, under every combination."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from solver.formats import four_digits
from solver.language import N_, _, listed
from solver.probability.distributions import Array
from solver.questions.code_check.calculation import FRAME, Check, Step
from solver.questions.code_check.combinations import Combination
from solver.questions.code_check.loading import Loader, Loads
from solver.structure.friction import LONGEST_SLIDE, links, slides
from solver.structure.modes import SLIDES

SLID = N_(
    "Friction does not hold the truss on its walls. The other utilisations and the reactions leave out every "
    "combination under which it goes, so they may be too low."
)
_SLIP = N_("slip or lift of a bearing")


class Sliding:
    """`loads` are those of strength and of equilibrium."""

    def __init__(self, loader: Loader, *loads: Loads) -> None:
        self._loader, self._freedoms = loader, loader.frame.freedoms
        (self._combinations, self._columns), self._slides = Loads.of_all(*loads), slides(self._freedoms)

    def checks(self, year: int) -> Iterator[Check]:
        freedoms = self._freedoms
        if not freedoms.friction:
            return
        places = [at for at, place in enumerate(self._loader.frame.places) if place.kind is SLIDES]
        pressing, slipping = [], []
        for _block, solved in self._loader.at_means(self._columns, year):
            pressing.append(
                [freedoms.to_node_axes(at, *solved.reactions(at)[:2]) for at in freedoms.friction]
            )
            slipping.append(solved.utilisations[places])
        forces = dict(zip(freedoms.friction, np.concatenate(pressing, axis=-1), strict=True))
        slips = np.hstack(slipping)
        found = [self._off(motion, forces) for motion in self._slides]
        if found:
            check, _ratios = max(found, key=lambda one: one[0].utilisation)
            yield check
            slips *= np.max([ratios for _check, ratios in found], axis=0) <= 1
        link, at = np.unravel_index(slips.argmax(), slips.shape)
        yield _slip(links(freedoms)[link].node, max(float(slips[link, at]), 0.0), self._combinations[int(at)])

    def _off(self, motion: dict[str, float], forces: dict[str, Array]) -> tuple[Check, Array]:
        """By virtual work in a mechanism. Also its utilisation under each combination."""
        friction = self._freedoms.friction
        push = np.abs(sum(move * forces[node][0] for node, move in motion.items()))
        grip = np.asarray(sum(abs(move) * friction[node] * forces[node][1] for node, move in motion.items()))
        ratios = np.divide(push, grip, out=np.full(push.shape, math.inf), where=grip > 0)
        at, steps = int(ratios.argmax()), []
        for node, move in motion.items():
            steps += [Step(f"μ,{node}", friction[node]), Step(f"Nd,{node}", float(forces[node][1, at]), "kN")]
            if abs(move) < 0.999:
                steps.append(Step(f"u,{node}", move, "", _("its movement in the mechanism")))
        origin = _("along the bed at {nodes}, each times u", nodes=listed(motion))
        steps.append(Step("Hd", float(push[at]), "kN", origin))
        steps.append(Step("Rd", float(grip[at]), "kN", _("Σ |u|·μ·Nd, where u is 1 unless given")))
        words = SLIDES.wording, SLIDES.clause, "Hd/Rd ≤ 1", f"{four_digits(push[at])}/{four_digits(grip[at])}"
        return Check(FRAME, *words, float(ratios[at]), self._combinations[at], tuple(steps)), ratios


def _slip(node: str, share: float, combination: Combination) -> Check:
    limit = 1e3 * LONGEST_SLIDE
    check = partial(Check, FRAME, _SLIP, SLIDES.clause, f"s/{limit:g} mm ≤ 1", combination=combination)
    if share > 1:
        return check(_("the bearing at '{node}' lifts off, or slides further", node=node), math.inf)
    step = Step("s", share * limit, "mm", _("the slip at '{node}'; the limit is an assumption", node=node))
    return check(f"{four_digits(step.value)}/{limit:g}", share, steps=(step,))
