"""A whole roof's tables are kept short: one of each kind of truss, and each purlin's worst bay."""

from collections.abc import Iterable, Iterator, Mapping

from solver.errors import Item
from solver.language import _, joined, listed
from solver.project.by_part import by_part, trusses_of
from solver.project.model import Project
from solver.structure.like_trusses import kinds_of, stand_ins
from solver.views.model import Paragraph, Table


class Detail:
    """`used` is each member's and joint's utilisation. Of a single truss, everything is shown."""

    def __init__(self, project: Project, used: Mapping[Item, float]) -> None:
        self._project, parts = project, by_part(project, used)
        highest = {name: max(parts.get(name, {}).values(), default=0.0) for name in trusses_of(project)}
        self.like = stand_ins(kinds_of(project), highest) if highest else {}
        others = (own for name, own in parts.items() if name and name not in self.like)
        self._hidden = {item for own in others for item in own.keys() - {max(own, key=own.__getitem__)}}

    def shortened(self, whole: Table, items: Iterable[Item]) -> Table:
        """`items` are what its rows are about. The workbook and JSON keep them all."""
        if not self.like:
            return whole
        items = list(items)
        parts = by_part(self._project, dict.fromkeys(items)).items()
        hidden = self._hidden.union(*(own for name, own in parts if self.like.get(name, name) != name))
        rows = range(len(items)) if whole.extract is None else whole.extract
        return whole.extracted((at for at in rows if items[at] not in hidden), is_ranking=True)

    def note(self) -> Iterator[Paragraph]:
        bays = _("Each purlin shows its worst bay.") if self._hidden else ""
        if words := joined(standing_for(self.like), bays):
            yield Paragraph(words, "note")


def standing_for(like: Mapping[str, str]) -> str:
    """`like` gives, for each truss, the one that stands for it."""
    groups = {name: [one for one in like if like[one] == name != one] for name in like}
    text = _("{name} also stands for {others}: it is the most used of these like trusses.")
    others = {name: listed(own, quoted=False, most=12) for name, own in groups.items() if own}
    return joined(*(text.format(name=name, others=own) for name, own in others.items()))
