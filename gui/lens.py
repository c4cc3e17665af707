"""One part of a whole roof as a document of its own, so that the views of a truss need know of no roof."""

from collections.abc import Hashable, Iterable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from gui.document import Document
from gui.inspected import UpdatedDecay
from solver.errors import InputError, Item
from solver.language import _, listed
from solver.project.edits import Edit
from solver.project.model import Project
from solver.project.parts.editing import part_project, with_part
from solver.project.parts.names import PARTS, part_of, within
from solver.project.parts.typical import trusses_overriding
from solver.project.sameness import ROOF
from solver.questions.of_a_part import assessment_of, check_of, frame_of

_RESULTS: dict[str, Any] = {"frame": frame_of, "check": check_of, "assessment": assessment_of}


class _Start(NamedTuple):
    """Where a gesture began. Each of its edits is folded into that roof, so that a drag loses nothing."""

    gesture: Hashable
    roof: Project
    part: Project


def _of_the_whole(name: str) -> Any:
    """An attribute that is read from the whole document, and is set only there."""
    return property(lambda lens: getattr(lens.whole, name), lambda _lens, _value: None)


class Lens(Document):
    """Its project is the part in view, and its results are the roof's for that part.

    Another part comes as another project would, by `opened`. Without trusses it mirrors the whole.
    """

    history, path, year = _of_the_whole("history"), _of_the_whole("path"), _of_the_whole("year")

    def __init__(self, whole: Document) -> None:
        super().__init__(whole.project, whole)
        self._whole, self._roof, whole.lens = whole, whole.project, self
        self._start: _Start | None = None
        self._sources: dict[str, Project] = {}  # the roof that each result was worked out for
        whole.opened.connect(self._opened)
        whole.replaced.connect(self._follow)
        whole.pointed_at.connect(self._point)
        for name in _RESULTS:
            getattr(whole, f"{name}_changed").connect(partial(self._pass_result, name))
        whole.year_changed.connect(self.year_changed)
        self.said.connect(whole.said)
        self.refused.connect(whole.refused)

    @property
    def whole(self) -> Document:
        return self._whole

    def holds(self, project: Project, also: tuple[str, ...] = (), reads: frozenset[str] = ROOF) -> bool:
        for name, roof in self._sources.items():
            if getattr(self, name).project is project:
                return self.whole.holds(roof, also, reads)
        return super().holds(project, also, reads)

    def open(self, project: Project, path: Path | None = None) -> None:
        self.whole.open(project, path)

    def apply(self, label: str, edit: Edit, gesture: Hashable = None) -> InputError | None:
        roof, part = self.whole.project, self.part
        if not roof.trusses:
            return self.whole.apply(label, edit, gesture)
        start = self._start
        if gesture is None or start is None or start.gesture != gesture:
            start = _Start(gesture, roof, self.project)
        label = _("{edit} in {part}", edit=label, part=part or _("all trusses"))
        error = self.whole.apply(
            label, lambda _: with_part(start.roof, part, start.part, edit(self.project)), gesture
        )
        self._start = start
        if error is None:
            self._say_reach(start.roof, self.whole.project)
        return error

    def select(self, items: Iterable[Item]) -> None:
        items = tuple(items)
        self._keep(items)
        self.whole._keep(items)

    def choose(self, part: str | None) -> None:
        self.whole.choose(part)

    def set_year(self, year: int) -> None:
        self.whole.set_year(year)

    def set_updated_decay(self, decay: UpdatedDecay) -> None:
        super().set_updated_decay(decay)
        self.whole.set_updated_decay(decay)

    def _opened(self) -> None:
        self.selection = ()
        self._begin(self._part_in_view())

    def _follow(self) -> None:
        was_roof, project = bool(self._roof.trusses), self._part_in_view()
        if (self.part, was_roof) == (self.whole.part, bool(self._roof.trusses)):
            self._show(project, self.part)
        else:
            self._begin(project)

    def _part_in_view(self) -> Project:
        whole = self.whole
        self._roof, self._start = whole.project, None
        try:
            return part_project(whole.project, whole.part)
        except InputError as error:
            whole.part = None
            whole.refuse(_("{reason}. The Roof page lists what it has of its own.", reason=error))
            return part_project(whole.project, None)

    def _begin(self, project: Project) -> None:
        self.project, self.part = project, self.whole.part
        self.selection = tuple(filter(self._exists, self.selection))
        for name in _RESULTS:
            self._take(name)
        self._announce()

    def _pass_result(self, name: str) -> None:
        self._take(name)
        getattr(self, f"{name}_changed").emit()

    def _take(self, name: str) -> None:
        whole, result = self.whole, getattr(self.whole, name)
        self.frame_error, self.check_error = whole.frame_error, whole.check_error
        self._sources.pop(name, None)
        if result is not None and (result.project.trusses or whole.project.trusses):
            roof = result.project
            has_it = self.part is None or self.part in roof.trusses | roof.purlins
            is_of_this_roof = roof.trusses and whole.project.trusses and has_it
            if result := _RESULTS[name](result, self.part) if is_of_this_roof else None:
                self._sources[name] = roof
        setattr(self, name, result)

    def _point(self, items: tuple[Item, ...]) -> None:
        roof = self.whole.project
        parts = [part for item in items if (part := part_of(roof, item))]
        is_in_view = self.part in parts if self.part else roof.trusses.keys() <= set(parts)
        if parts and not is_in_view:
            self.choose(parts[0])
        own = (item for item in items if self.part is None or part_of(roof, item) in (None, self.part))
        self._keep(within(roof, item) for item in own if item[0] not in PARTS or not roof.trusses)

    def _say_reach(self, before: Project, after: Project) -> None:
        """Where an edit has reached further, or less far, than the part in view."""
        common = ROOF - set(PARTS)
        if self.part is None and (names := trusses_overriding(before, after)):
            said = _("Not changed in {names}, where it differs from the typical.", names=listed(names))
            self.said.emit(said)
        elif self.part and any(getattr(before, key) != getattr(after, key) for key in common):
            self.said.emit(_("That is common to the whole roof, and has changed for all trusses."))
