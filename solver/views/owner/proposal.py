"""Whether a proposed new load or use may go ahead."""

from solver.language import _, joined
from solver.views.model import Callout
from solver.views.owner.parts import names, quoted
from solver.views.owner.situation import Proposal, Situation
from solver.views.owner.steps import price
from solver.views.owner.verdict import approximation, judged


def answer(situation: Situation, proposal: Proposal) -> Callout:
    question, cleared = _("May {names} go ahead?", names=names(proposal.names)), proposal.cleared
    if cleared is None and proposal.is_calculated:
        text = _("Nothing calculated for this report shows the roof to stay safe enough with the new load.")
        return Callout("error", joined(question, _("No") + "."), text)
    if cleared is None:
        text = _("This report has no firm result for the roof with the new load. Ask the engineer for one.")
        return Callout("warning", joined(question, _("Not yet") + "."), text)
    tone, headline = judged(situation, cleared)
    outcome = joined(headline, *approximation(cleared))
    is_alone = len(situation.proposals) == 1
    alone = "" if is_alone else _("It was not calculated together with every other proposal.")
    if not cleared.has_repairs:
        text = joined(_("With the new load:"), outcome, alone)
        return Callout(tone, joined(question, _("Yes, as far as the roof was checked.")), text)
    repairs = [one for one in cleared.work.values() if not one.is_proposed_load]
    is_listed = cleared is situation.after
    text = joined(
        _("All the repairs of {name} must be done first.", name=quoted(cleared.project.scenario or "")),
        _("They are listed below.") if is_listed else _("The engineer’s full report lists them."),
        _("{part}: {facts}.", part=_("Cost"), facts=price(situation.project, repairs)[0]),
        _("With them and the new load:"),
        outcome,
        alone,
    )
    return Callout("warning", joined(question, _("Only after repairs.")), text)
