"""The open project with its history, and the state that all views share."""

from collections.abc import Hashable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from gui.inspected import UpdatedDecay
from solver.errors import InputError, Item, KingpostError
from solver.project.edits import Edit
from solver.project.model import Project
from solver.project.new import new_project
from solver.project.sameness import ROOF, same_roof
from solver.questions.over_time.result import Assessment
from solver.structure.at_means.result import FrameResult

if TYPE_CHECKING:
    from solver.questions.code_check.result import CodeCheck


def names_in(items: Iterable[Item], collection: str) -> list[str]:
    """The names of those `items`, such as a selection, that belong to `collection`."""
    return [name for kind, name in items if kind == collection]


class Document(QObject):
    """Views read its attributes, change them only through its methods, and never talk to each other.

    An item is (collection, name). The single items are ("timeline", ""), ("analysis", "") and so on.
    Of a whole roof, it holds the roof and the roof's results. The views of one truss are given `in_view`.
    """

    opened = Signal()  # another project altogether; project_changed follows
    project_changed = Signal()
    roof_changed = Signal()  # after project_changed, unless the edit can change no result
    replaced = Signal()  # before all else that follows an edit; for the lens alone
    part_chosen = Signal()
    pointed_at = Signal(object)  # the items of each `select`, also those with a result's names
    selection_changed = Signal()
    year_changed = Signal()
    frame_changed = Signal()
    check_changed = Signal()
    assessment_changed = Signal()
    decay_updated = Signal()
    said = Signal(str)  # a line for the status bar
    refused = Signal()  # the line just said is why an edit was not made
    # When questions are asked is a matter of the `whole` document alone.
    live_changed = Signal()
    run_requested = Signal()  # for the questions in view, when Live is off
    head_start_ended = Signal()

    def __init__(self, project: Project | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.project = project or new_project()
        self.path: Path | None = None
        self.selection: tuple[Item, ...] = ()
        self.part: str | None = None  # the truss or purlin that is being edited; None is every truss
        self.lens: Document | None = None
        self.year = self._year_within_timeline(None)
        # The results may lag behind: one is stale unless the document `holds` its `project`.
        self.frame: FrameResult | None = None
        self.frame_error: KingpostError | None = None
        self.check: CodeCheck | None = None
        self.check_error: KingpostError | None = None
        self.assessment: Assessment | None = None
        self.updated_decay = UpdatedDecay()
        self.is_live = True  # long questions are asked again after every edit
        self.has_head_start = False  # the first curve is being made, and other questions wait
        self._held: dict[Hashable, tuple[Project, bool]] = {}  # answers of `holds` since the last edit

    @property
    def whole(self) -> "Document":
        """The document of the project as it is saved."""
        return self

    @property
    def in_view(self) -> "Document":
        """The document whose project is the `part` alone."""
        return self.lens or self

    def holds(self, project: Project, also: tuple[str, ...] = (), reads: frozenset[str] = ROOF) -> bool:
        """Whether a result of that project is one of this. The other arguments are those of `same_roof`."""
        if (key := (id(project), also, reads)) not in self._held:
            self._held[key] = project, same_roof(project, self.project, also, reads)
        return self._held[key][1]

    @property
    def current_check(self) -> "CodeCheck | None":
        """The Eurocode check, if it is of this roof in this year."""
        check = self.check
        return check if check is not None and check.year == self.year and self.holds(check.project) else None

    def open(self, project: Project, path: Path | None = None) -> None:
        self.history.clear()
        self.project, self.path, self.selection, self.part = project, path, (), None
        self.frame = self.frame_error = self.check = self.check_error = self.assessment = None
        self.year = self._year_within_timeline(None)
        self._announce()

    def _announce(self) -> None:
        self._held.clear()
        self.opened.emit()
        self.project_changed.emit()
        self.roof_changed.emit()
        self.selection_changed.emit()
        self.year_changed.emit()
        self.frame_changed.emit()
        self.check_changed.emit()
        self.assessment_changed.emit()

    def apply(self, label: str, edit: Edit, gesture: Hashable = None) -> InputError | None:
        """Makes an undoable edit, or returns why not. Successive edits of one `gesture` are one step."""
        try:
            project = edit(self.project)
        except InputError as error:
            self.refuse(error)
            return error
        if project != self.project:
            self.history.push(_Step(self, label, project, gesture))
        return None

    def refuse(self, reason: InputError | str) -> None:
        """Says in the status bar why something was not done."""
        self.said.emit(str(reason))
        self.refused.emit()

    def select(self, items: Iterable[Item]) -> None:
        """An item of a roof's results, such as ("members", "T3/tie"), brings its truss into view."""
        items = tuple(items)
        self._keep(items)
        self.pointed_at.emit(items)

    def choose(self, part: str | None) -> None:
        """Brings a truss or a purlin into view, or with None the typical truss."""
        if part != self.part and (part is None or self._has(part)):
            self.part = part
            self.replaced.emit()
            self.part_chosen.emit()

    def _keep(self, items: Iterable[Item]) -> None:
        selection = tuple(item for item in dict.fromkeys(items) if self._exists(item))
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def set_year(self, year: int) -> None:
        year = self._year_within_timeline(year)
        if year != self.year:
            self.year = year
            self.year_changed.emit()

    def set_live(self, is_live: bool) -> None:
        if is_live != self.is_live:
            self.is_live = is_live
            self.live_changed.emit()

    def set_head_start(self, has_head_start: bool) -> None:
        had, self.has_head_start = self.has_head_start, has_head_start
        if had and not has_head_start:
            self.head_start_ended.emit()

    def set_frame(self, frame: FrameResult | None, error: KingpostError | None = None) -> None:
        self.frame, self.frame_error = frame, error
        self.frame_changed.emit()

    def set_check(self, check: "CodeCheck | None", error: KingpostError | None = None) -> None:
        self.check, self.check_error = check, error
        self.check_changed.emit()

    def set_assessment(self, assessment: Assessment | None) -> None:
        self.assessment = assessment
        self.assessment_changed.emit()

    def set_updated_decay(self, decay: UpdatedDecay) -> None:
        self.updated_decay = decay
        self.decay_updated.emit()

    def _show(self, project: Project, part: str | None = None) -> None:
        before, self.project = self.project, project
        self.part = part if self._has(part) else None
        self._held.clear()
        self._keep(self.selection)
        self.replaced.emit()
        self.set_year(self.year)
        self.project_changed.emit()
        if not self.holds(before):
            self.roof_changed.emit()

    def _has(self, part: str | None) -> bool:
        return part in self.whole.project.trusses or part in self.whole.project.purlins

    def _exists(self, item: Item) -> bool:
        collection, name = item
        return not name or name in getattr(self.project, collection)

    def _year_within_timeline(self, year: int | None) -> int:
        timeline = self.project.timeline
        if timeline is None or year is None:
            return self.project.default_year()
        return min(max(year, timeline.assessed), timeline.until)


class _Step(QUndoCommand):
    """Projects are immutable and share their parts, so a step simply keeps both.

    It also keeps the part that was in view, since what is undone out of sight goes unnoticed.
    """

    def __init__(self, document: Document, label: str, after: Project, gesture: Hashable) -> None:
        super().__init__(label)
        self._document, self._before, self._after, self._gesture = document, document.project, after, gesture
        self._part = document.part

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Step) or (other._gesture, other._part) != (self._gesture, self._part):
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._document._show(self._after, self._part)

    def undo(self) -> None:
        self._document._show(self._before, self._part)
