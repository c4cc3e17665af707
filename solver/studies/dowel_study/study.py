"""The dowel study from end to end."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.errors import InputError, Notice
from solver.language import N_, _
from solver.probability.copula_fit import fit_copula
from solver.probability.distributions import Array, Distribution
from solver.probability.estimate import Probability, pf_of
from solver.probability.fitting import fit_distributions
from solver.probability.methods import reliability
from solver.probability.search import design_point
from solver.probability.settings import Method, Settings
from solver.probability.streams import standard_normals
from solver.project.fastener_studies import HINGES, DowelStudy
from solver.project.plausible import slips_first
from solver.project.quantity import distribution_of
from solver.studies.dowel_study.model import (
    DENSITY_COV,
    FU_COV,
    INDEPENDENCE,
    DowelProblem,
    StudiedJoint,
    Vine,
)
from solver.studies.dowel_study.result import Comparison, DowelResult, Scatter


def dowel_study(
    study: DowelStudy,
    *,
    method: Method = "auto",
    seed: int = 0,
    threads: int | None = None,
    samples: int | None = None,
    cov: float | None = None,
) -> Iterator[DowelResult]:
    """Ever fuller results. The options are those of `Settings`; `method` gives the β beside FORM's."""
    joint, settings = StudiedJoint(study), Settings(method, seed, threads, samples, cov)
    notices = (
        *(Notice("warning", text) for text in _doubts(joint)),
        *joint.capacity.notices,
        *(Notice("assumption", text) for text in _assumptions(joint)),
    )
    result = DowelResult(study, seed, joint.design, slips_first(study, notices))
    yield result
    fh, moment = joint.simulate(standard_normals(seed, ["fu", *joint.timbers], 0, study.simulations))
    if moment.std() < 1e-5 * moment.mean():
        message = _("the yield moment hardly varies, so it has no dependence to study: let fu scatter")
        raise InputError(message)
    for timber, embedment in zip(joint.timbers, fh, strict=True):
        scatter = _scatter(timber, embedment, moment)
        result = replace(result, scatters=(*result.scatters, scatter), progress=0.1)
        yield result
    law = fit_distributions(moment)[0].law
    result, vines = replace(result, moment=law), _vines(study, result.scatters, law)
    for done, (model, vine) in enumerate(vines.items()):
        problem = DowelProblem(joint, vine)
        point = design_point(problem.margins, 0, np.zeros(problem.dimension), algorithm="fsl")
        if not point.converged:
            point = design_point(problem.margins, 0, np.zeros(problem.dimension))
        for sampled in reliability(problem, None, settings):
            yield replace(result, progress=0.1 + 0.9 * (done + sampled.progress) / len(vines))
        form = Probability(pf_of(point.beta)) if point.converged else None
        doubts = [
            replace(each, message=_("{name} model: {doubt}", name=_(model).capitalize(), doubt=each.message))
            for each in sampled.notices
        ]
        result = replace(
            result,
            comparisons=(*result.comparisons, Comparison(model, form, sampled)),
            importance=problem.importance(point.alpha) if form and vine is None else result.importance,
            notices=slips_first(study, (*doubts, *result.notices)),
        )
    yield replace(result, progress=1.0, finished=True)


def _scatter(timber: str, embedment: Array, moment: Array) -> Scatter:
    found = fit_copula(embedment, moment)
    gaussian = next(fit.copula for fit in found.fits if fit.copula.family == "gaussian")
    inferred = found.best.copula if found.best.aic < 0 else INDEPENDENCE
    return Scatter(timber, embedment, moment, found, inferred, gaussian)


def _vines(study: DowelStudy, scatters: tuple[Scatter, ...], moment: Distribution) -> dict[str, Vine | None]:
    copulas = {
        N_("independent"): [INDEPENDENCE for _each in scatters],
        N_("Gaussian"): [each.gaussian for each in scatters],
        N_("inferred"): [each.inferred for each in scatters],
    }
    typed = [getattr(study.copulas, each.timber, None) for each in scatters]
    if any(typed):
        copulas[N_("typed")] = [each.build() if each else INDEPENDENCE for each in typed]
    return {N_("direct"): None, **{model: Vine(moment, tuple(pairs)) for model, pairs in copulas.items()}}


def _doubts(joint: StudiedJoint) -> Iterator[str]:
    mechanism, letters = joint.mechanism, joint.capacity.letters
    if mechanism.hinges != joint.study.hinges:
        yield _(
            "These plates allow no mode with {hinges}: mode {letter} is studied in its place.",
            hinges=_(HINGES[joint.study.hinges]),
            letter=mechanism.letter,
        )
    weakest = min(letters, key=letters.__getitem__)
    if letters[weakest] < 0.999 * letters[mechanism.letter]:
        yield _(
            "Mode {weakest} is weaker at mean values ({least:.2f} kN a plane, against "
            "{own:.2f}), but the study is of mode {letter} alone.",
            weakest=weakest,
            least=letters[weakest],
            own=letters[mechanism.letter],
            letter=mechanism.letter,
        )


def _assumptions(joint: StudiedJoint) -> Iterator[str]:
    study, given = joint.study, joint.study.joint
    yield _(
        "β is that of a joint that just meets the partial factors under the study's own loads, as in "
        "the paper. It compares the models, and is not the β of this joint in a roof or under a joint "
        "file's load. There is no kmod, rope effect, splitting, decay or rust."
    )
    yield _("The yield moment is always Blass's, since that of EN 1995-1-1 does not depend on the timber.")
    if any(not distribution_of(density).sd for density in given.densities or ()):
        yield _("A density without scatter is taken as normal, with a CoV of {cov:g}.", cov=DENSITY_COV)
    if not (study.fixed_fu or distribution_of(given.fu).sd):
        yield _("fu has no scatter, and is taken as lognormal with a CoV of {cov:g}.", cov=FU_COV)
    if any(size and distribution_of(size).sd for size in (given.t1, given.t2, given.d)):
        yield _("The thicknesses and the diameter are taken at their means.")
    if joint.count > 1:
        yield _("The fasteners yield together, and are correlated by {rho:g}.", rho=study.correlation)
