"""What a study of robustness has to say about its own trustworthiness."""

from collections.abc import Iterator

from solver.errors import Notice
from solver.formats import beta, scientific
from solver.language import _
from solver.life.forecast import NEGLIGIBLE
from solver.questions.robustness.damage import Damage
from solver.questions.robustness.result import AGREEMENT, Removal, YearSystem
from solver.years import when

_MUCH_LEFT_OUT = 0.25
_LARGE_MOVEMENT = 1 / 25  # of the frame's size
_MOST_NAMED = 5


def system_warnings(system: YearSystem, is_sampling: bool) -> Iterator[Notice]:
    derived, sampled, year = system.derived, system.sampled, when(system.year)
    if system.agrees is False:
        message = _(
            "In {year} the derived system {found}, and direct sampling gives {beta}: they differ by more "
            "than {agreement}. The sampled β of collapse is the one reported; take the diagram as a guide "
            "only."
        )
        found = (
            _("gives β {beta}", beta=beta(derived.probability))
            if derived.cuts
            else _("finds no path to collapse")
        )
        yield Notice(
            "warning", message.format(year=year, found=found, beta=beta(sampled), agreement=AGREEMENT)
        )
    if derived.left_out > max(_MUCH_LEFT_OUT * derived.probability.pf, NEGLIGIBLE):
        message = _(
            "In {year} there are too many paths to follow: those left out may add a pf of {more} to its {pf}."
        )
        more, pf = scientific(derived.left_out), scientific(derived.probability.pf)
        yield Notice("warning", message.format(year=year, more=more, pf=pf))
    if sampled is None and is_sampling and system.collapse.pf > NEGLIGIBLE:
        message = _(
            "In {year} too few samples collapsed to check the derived system: its result is the most "
            "that either allows. Draw more samples, with the method 'auto'."
        )
        yield Notice("warning", message.format(year=year))


def removal_warnings(damage: Damage, removals: list[Removal]) -> Iterator[Notice]:
    states = {
        one.component: damage.after(damage.intact, one.component.span) for one in removals if not one.is_key
    }
    if sagging := [one for one, state in states.items() if state and state.movement > _LARGE_MOVEMENT]:
        labels = [one.label for one in sagging]
        message = _(
            "Without {names} the frame moves by more than 1/25 of its size: a linear analysis is doubtful.",
            names=", ".join(labels[:_MOST_NAMED]) + (_(" or others") if len(labels) > _MOST_NAMED else ""),
        )
        yield Notice("warning", message, tuple(one.item for one in sagging))


def assumptions(damage: Damage) -> Iterator[Notice]:
    project = damage.frame.project
    if damage.omits_creep:
        message = _(
            "Creep rupture is not followed through a loss: this study uses kmod throughout, so its "
            "first failure differs from that of the assessment."
        )
        yield Notice("warning", message, (("analysis", ""),))
    message = _(
        "Every failure is brittle. The loads on a lost span pass to its two nodes, so the local fall of "
        "what rested on it is not counted as a collapse. A lost joint takes its span with it. The "
        "other members stay joined at their nodes. Neighbouring trusses give no help."
    )
    yield Notice("assumption", message)
    if damage.dynamic == 1:
        message = _("A loss is slow: there is no dynamic factor. A sudden one needs up to 2.")
        yield Notice("assumption", message)
    checked = {(joint.member, joint.end) for joint in project.joints.values()}
    stiff = [
        name
        for name, member in project.members.items()
        for end, side in zip(member.ends, ("first", "last"), strict=True)
        if end != "pinned" and (name, side) not in checked
    ]
    if stiff:
        message = _(
            "Rigid and spring ends without a joint are taken to carry any moment, and a damaged frame "
            "leans on them. Carpentry joints carry little: describe the joints, or compare with pinned "
            "ends."
        )
        yield Notice("warning", message, tuple(("members", name) for name in dict.fromkeys(stiff)))
    if damage.model.past:
        message = _(
            "First failure and collapse are conditional on the intact roof having stood until the year "
            "assessed. The diagram, its components and the sampling that checks it take no credit for "
            "that."
        )
        yield Notice("assumption", message)
