"""For the client: the first page of the full report, and the owner's two pages."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from solver.language import N_, _, joined, spoken
from solver.project.model import Project
from solver.report.findings import Findings
from solver.report.model import Block, Figure, Signatures, paragraphs
from solver.report.owner_drawing import marked_figure, outlook_figure
from solver.views.model import Bullets, Callout, Heading, KeyFigures, Paragraph, Table
from solver.views.owner import proposal, verdict
from solver.views.owner.found import Place, findings, places
from solver.views.owner.parts import quoted
from solver.views.owner.situation import Situation, situation
from solver.views.owner.steps import key_figures, steps, timetable

_MOST_LISTED = 8  # places, and repairs
_LEAST_DRAWING = 34.0  # mm
_PAGE = {"A4": 256.0, "Letter": 238.0}  # mm within the margins

TRANSLATED = N_(
    "Translated from English by a language model, and not checked by a translator. Names and the engineer’s "
    "own words stand as typed. In doubt, the English version counts."
)
_BREAK = N_("A break is more than a crack: a timber or joint gives way. That may bring the roof down.")
_MEANING = (
    N_(
        "The truss was judged in two ways, and must pass both. The check to the building standards asks "
        "whether it has the reserve of strength required of a new roof. The chance of a break is worked out "
        "for each year, from what is known of this timber, its rot, and the snow and wind."
    ),
    N_(
        "No roof is free of risk: ‘safe enough’ means that this chance is within the accepted limit. It does "
        "not foretell the year of a break."
    ),
)
_SIGNS = (
    N_("new cracks in the timbers, joints that open, or cracking noises"),
    N_("a ridge or ceiling that sags more than before, or walls that lean outwards"),
    N_("wet timber, fungus or fresh bore dust, above all where the timbers lie on the walls"),
)


def first_page(found: Findings) -> list[Block]:
    """Of the full report."""
    return _fitted(found, 1, _first_page)


def two_pages(found: Findings) -> list[Block]:
    """In the language in force."""
    return _fitted(found, 2, _two_pages)


def _first_page(state: Situation, marked: Sequence[Place], most: int) -> Iterator[Block]:
    yield from _answer(state, marked, most)
    more = _("The section ‘Limits’ has the details.")
    yield from map(Paragraph, filter(None, [_not_checked(state)]))
    yield Paragraph(joined(_unseen(state), *verdict.left_out(state), more), "note")
    yield from opinion(state.project)


def _two_pages(state: Situation, marked: Sequence[Place], most: int) -> Iterator[Block]:
    if spoken() != "en":
        yield Paragraph(_(TRANSLATED), "note")
    yield from _answer(state, marked, most)
    yield from opinion(state.project)
    yield Heading(_("What was not checked"))
    yield Bullets(list(filter(None, (_not_checked(state), _unseen(state), *verdict.left_out(state)))))
    yield Heading(_("How to read this"))
    yield from (Paragraph(_(text)) for text in _MEANING)
    yield from outlook_figure(state)
    yield Heading(_("Call the engineer at once if you notice"))
    yield Bullets([_(text) for text in _SIGNS])
    yield signatures(state.project)


def _answer(state: Situation, marked: Sequence[Place], most: int) -> Iterator[Block]:
    todo = steps(state, marked[:most], most)
    yield verdict.as_it_stands(state)
    yield from (proposal.answer(state, one) for one in state.proposals)
    yield key_figures(state, todo)
    yield Paragraph(_(_BREAK), "note")
    name = state.after.project.scenario if state.after else None
    chosen = f"({quoted(name)})" if name and name in state.project.scenarios else ""
    yield Heading(joined(_("What to do, and by when"), chosen))
    yield timetable(todo)
    if state.after and not any(one.cleared is state.after for one in state.proposals):  # else said above
        yield verdict.with_the_work(state, state.after)
    yield Heading(_("What was found"))
    yield marked_figure(state, marked[:most])
    yield Bullets(list(findings(state, marked, most)))


def _not_checked(state: Situation) -> str:
    found = _("; ").join(verdict.not_checked(state))
    return found and _("Not checked, though it could be the weakest point: {parts}.", parts=found)


def _unseen(state: Situation) -> str:
    unseen = _("; ").join(line.rstrip(".") for line in paragraphs(state.project.job.not_inspected))
    if len(unseen) > 300:
        return _("Several parts could not be inspected: the engineer’s full report lists them.")
    return unseen and _("Not inspected: {parts}.", parts=unseen)


def opinion(project: Project) -> Iterator[Block]:
    if lines := paragraphs(project.job.opinion):
        yield Heading(_("The engineer’s opinion"))
        yield from map(Paragraph, lines)


def signatures(project: Project) -> Signatures:
    return Signatures([(_("Prepared by"), project.job.author), (_("Checked by"), project.job.checker)])


def _fitted(
    found: Findings, pages: int, write: Callable[[Situation, Sequence[Place], int], Iterator[Block]]
) -> list[Block]:
    """Lists get shorter, and the drawing lower, until all fits. A long opinion runs on."""
    project, job = found.project, found.project.job
    plan = found.answers.get("plan")
    state = situation(project, found.assessment, found.notices, found.scenario, found.repairs, plan)
    marked = places(state)
    head = 20 + 16 * bool(job.office or job.address or job.logo) + 6 * bool(job.client or job.building)
    head += 8 * ((len(project.title) + len(found.scenario or "") + 8 * bool(found.scenario)) // 50)
    room = pages * _PAGE[job.paper] - head - 25 * (pages - 1)  # a page's end wastes some
    for most in range(_MOST_LISTED, 1, -1):
        blocks = list(write(state, marked, most))
        at, drawing = next((at, one) for at, one in enumerate(blocks) if isinstance(one, Figure))
        left = room - sum(map(_height, blocks)) + drawing.height
        if left >= min(_LEAST_DRAWING, drawing.height):
            break
    blocks[at] = replace(drawing, height=min(drawing.height, max(left, _LEAST_DRAWING - 6)))
    return blocks


def _height(block: Block) -> float:
    """On paper, in mm, by the count of characters."""

    def lines(text: object, across: int) -> int:
        return math.ceil(len(str(text)) / across)

    match block:
        case Heading():
            return 8.5
        case Paragraph():
            pitch, across = (3.8, 128) if block.style == "note" else (4.5, 108)
            return 1.5 + pitch * lines(block.text, across)
        case Bullets():
            return sum(0.6 + 4.5 * lines(item, 104) for item in block.items)
        case Callout():
            return 8 + 6.2 * lines(block.title, 70) + 4.3 * lines(block.text, 108)
        case KeyFigures():
            return 10 + max(6 * lines(one[1], 16) + 3.4 * lines(one[2], 28) for one in block.entries)
        case Table():
            across = 82 if len(block.headers) > 2 else 94
            return 7 + sum(1.0 + 3.4 * lines(row[1], across) for row in block.rows)
        case Figure():
            return block.height + 3 + 3.8 * lines(block.caption, 118)
    return 36.0  # the signatures
