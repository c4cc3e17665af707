"""Proof loads: load cases that the roof is known to have borne."""

from collections.abc import Iterator

from solver.errors import InputError, Notice
from solver.language import _, suggestion
from solver.project.evidence import ProofLoad
from solver.project.model import Project
from solver.structure.combinations import acting_in, kmod_of
from solver.structure.model import Case, StructuralModel


def credited_proofs(project: Project) -> list[ProofLoad]:
    """A test proves nothing of a structure that has been changed since."""
    since = project.timeline.unchanged_since if project.timeline else None
    return [test for test in project.proof_loads if since is None or test.year >= since]


def proof_notices(project: Project) -> Iterator[Notice]:
    credited = credited_proofs(project)
    if early := [test.year for test in project.proof_loads if test not in credited]:
        message = _("The proof load of {year} counts for nothing, because the roof has been changed since.")
        yield Notice("warning", message.format(year=early[0]), (("timeline", ""),))


def proof_cases(frame: StructuralModel) -> list[Case]:
    """One for each credited proof load. No other variable action is taken to have been there."""
    cases, credited = [], credited_proofs(frame.project)
    for number, test in enumerate(frame.project.proof_loads, 1):
        pattern = test.action, _arrangement(frame, test, number)
        if test in credited:
            actions = acting_in(frame.actions, test.year)
            rows = {(name, ""): frame.action_rows[name] for name in actions if actions[name].is_permanent}
            kmod = kmod_of(frame.project.analysis, test.duration)
            cases.append(Case(0, test.year, kmod, rows | {pattern: frame.inputs.constant(test.value)}))
    return cases


def _arrangement(frame: StructuralModel, test: ProofLoad, number: int) -> str:
    timeline = frame.project.timeline
    variable = {name: action for name, action in frame.actions.items() if not action.is_permanent}
    if timeline and not timeline.built <= test.year <= timeline.assessed:
        message = _(
            "proof load {number} is dated {year}, but must lie between the years built ({built}) and "
            "assessed ({assessed}): correct its year, or the timeline"
        ).format(number=number, year=test.year, built=timeline.built, assessed=timeline.assessed)
        raise InputError(message)
    if test.action not in variable:
        message = _(
            "proof load {number} is placed like '{action}', which is not a variable action{hint}: name a "
            "snow, wind or imposed action"
        ).format(number=number, action=test.action, hint=suggestion(test.action, variable))
        raise InputError(message)
    known = list(variable[test.action].alternatives())
    if (name := test.arrangement or known[0]) not in known:
        message = _(
            "proof load {number} names the arrangement '{name}', which action '{action}' lacks{hint}: "
            "correct it, or leave it empty"
        ).format(number=number, name=name, action=test.action, hint=suggestion(name, known))
        raise InputError(message)
    return name
