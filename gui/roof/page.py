"""The Roof page: the whole roof in two pictures and a ranked list, with its trusses and purlins."""

from functools import partial
from html import escape
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QActionGroup, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QLabel, QSplitter, QStackedWidget, QTabWidget, QToolBar, QWidget

from gui.dialogs import file_to_save, folder_of
from gui.document import Document
from gui.files import SUFFIXES, dropped
from gui.follower import Follower, WhileShown
from gui.forms.controls import Text, Tick, icon_button
from gui.forms.layout import FLUSH, call_now_and_on, hbox, panel, prose, say, scrolled, split, vbox
from gui.pages import Pages
from gui.plots.years import YearsPlot
from gui.roof.parts import CommonRafters, Purlins, RidgeForm, Trusses
from gui.roof.picture import RoofPicture
from gui.roof.start import RoofStart
from gui.text import plain_label
from gui.theme import theme
from gui.views.notices import reason
from gui.views.table import TableView
from gui.widgets import action
from solver.errors import InputError, Item
from solver.language import _, joined
from solver.project.edits import revised
from solver.project.model import Project
from solver.project.writing import csv_content, write_file
from solver.views.assessment import annual_curve
from solver.views.roof_plan import Stick, sticks
from solver.views.roof_ranking import MEASURES, Measure, Standings

_REDRAW = 500  # ms
_MOST_CURVES = 4  # of trusses, beside the roof's


class RoofPage(QStackedWidget):
    """Files that are dropped on it are gathered into a new roof."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.start, self.overview = RoofStart(document), Overview(document)
        self.addWidget(self.start)
        self.addWidget(self.overview)
        self.setAcceptDrops(True)
        call_now_and_on(self._follow, self.start.source_changed, document.project_changed)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(len(_dropped(event)) > 1)  # the window opens a single one

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.start.gather(_dropped(event))

    def _follow(self) -> None:
        is_roof = self._document.project.trusses and not self.start.gathered
        self.setCurrentWidget(self.overview if is_roof else self.start)


class Overview(QSplitter):
    def __init__(self, document: Document) -> None:
        super().__init__(childrenCollapsible=False)
        self._document = document
        self.by: Measure = "utilisation"
        self.space: Follower[list[Stick]] = Follower(document, _sticks, self, starts="always", pause=0.0)
        self.view, self.plan = RoofPicture(is_plan=False), RoofPicture(is_plan=True)
        self.ranking, self.plot, self.note = TableView(), YearsPlot(), Text(quiet=True)
        self.key, self.state = QLabel(), prose("warning")
        self.sharing = Tick("sharing", _("Purlins share the load"), _("Switch it off to see what it gives."))
        self.trusses, self.purlins, self.ridge = Trusses(document), Purlins(document), RidgeForm(document)
        self.rafters = CommonRafters(document)
        self.tabs, group = QTabWidget(), QActionGroup(self)
        self.measures = {
            by: action(group, _(title), partial(self._colour, by)) for by, title in MEASURES.items()
        }
        self.measures[self.by].setChecked(True)
        self._lay_out()
        picks = self.view.picked, self.plan.picked, self.ranking.picked
        for source in (*picks, self.trusses.opened, self.purlins.opened):
            source.connect(self.open)
        self.ranking.itemActivated.connect(lambda row: self.open(str(self.ranking.key_of(row))))
        self.plot.year_picked.connect(document.set_year)
        self.sharing.ticked.connect(self._share)
        self.space.changed.connect(self._show_space)
        document.pointed_at.connect(self._show_tab)
        # A run has ten results a second, and the solver needs the interpreter more than the pictures do.
        self._later = QTimer(self, singleShot=True, interval=_REDRAW)
        self._later.timeout.connect(self._draw)
        document.assessment_changed.connect(self._assessed)
        changes = document.project_changed, document.year_changed, document.part_chosen, theme.changed
        WhileShown(self, self._draw, document.check_changed, *changes)

    def open(self, part: str, item: Item | None = None) -> None:
        """Shows a truss or a purlin in the editor, with that one of its items selected."""
        document = self._document
        if part in document.project.rafters:  # which have only their form
            document.select([("rafters", part)])
        document.choose(part)
        if document.part == part and (pages := self.window().findChild(Pages)):
            document.select([item] if item else [])
            pages.show_page().setFocus()

    def export(self, path: Path) -> None:
        table = self._standings().table(self.by)
        rows = [[str(cell) for cell in row] for row in table.rows]
        try:
            write_file(path, csv_content([table.headers, *rows]))
        except InputError as error:
            self._document.refuse(error)
        else:
            self._document.said.emit(_("Exported {name}.", name=path.name))

    def _lay_out(self) -> None:
        measures = QToolBar()
        pictures = split({self.view: 6000, self.plan: 4000}, upright=True, collapsible=False)
        measures.addActions(list(self.measures.values()))
        self.key.setWordWrap(True)
        head = hbox(plain_label(_("Colour by")), measures, ..., self.sharing, margins=(10, 2, 10, 0))
        foot = vbox(self.key, self.state, margins=(10, 0, 10, 4))
        self.addWidget(panel(head, (pictures, 1), foot, margins=FLUSH))
        self.export_button = icon_button("export", "mdi6.export-variant", _("Export the ranked list…"))
        self.export_button.clicked.connect(self._choose_export)
        self.tabs.setCornerWidget(self.export_button)
        self.note.setContentsMargins(6, 0, 6, 2)
        self.tabs.addTab(panel((self.ranking, 1), self.note, margins=FLUSH), _("Ranking"))
        self.tabs.addTab(self.plot, _("Over time"))
        self._forms: dict[str, QWidget] = {}
        for key, form, title in (
            ("trusses", self.trusses, _("Trusses")),
            ("purlins", self.purlins, _("Purlins")),
            ("rafters", self.rafters, _("Rafters")),
            ("ridge", self.ridge, _("Gables and batch")),
        ):
            self._forms[key] = scrolled(panel(form, ...))
            self.tabs.addTab(self._forms[key], title)
        self.tabs.currentChanged.connect(self._draw)
        self.addWidget(self.tabs)
        self.setSizes([5500, 4500])

    def _standings(self) -> Standings:
        document = self._document
        check, result = document.check, document.assessment  # those of a single truss are left out
        check = check if check and check.project.trusses else None
        result = result if result and result.project.trusses else None
        return Standings(document.project, document.year, check, result)

    def _assessed(self) -> None:
        if self.isVisible() and not self._later.isActive():
            self._later.start()

    def _colour(self, by: Measure) -> None:
        self.by = by
        self._draw()

    def _share(self, is_on: bool) -> None:
        label = _("Share the load") if is_on else _("Share no load")
        self._document.apply(label, lambda roof: revised(roof, ridge=revised(roof.ridge, sharing=is_on)))

    def _show_tab(self, items: tuple[Item, ...]) -> None:
        if items and items[0][0] in self._forms:
            self.tabs.setCurrentWidget(self._forms[items[0][0]])

    def _show_space(self) -> None:
        for picture in (self.view, self.plan):
            picture.show_roof(self.space.latest or [])

    def _draw(self) -> None:
        document, standings = self._document, self._standings()
        check, result = standings.check, standings.assessment
        old_check, old_result = (bool(one and not document.holds(one.project)) for one in (check, result))
        shown, is_stale = (check, old_check) if self.by == "utilisation" else (result, old_result)
        for picture in (self.view, self.plan):
            picture.show_standings(standings, self.by, is_stale, document.part)
        self.sharing.display(document.project.ridge.sharing)
        self.sharing.setEnabled(bool(document.project.purlins))
        self._show_key(standings, is_stale)
        error = document.frame_error or (document.check_error if self.by == "utilisation" else None)
        lack = _("Not checked yet.") if self.by == "utilisation" else _("No β yet: it comes with the run.")
        say(self.state, reason(error) if error else "" if shown else lack)
        if (table := standings.table(self.by)) != self.ranking.table:
            position = self.ranking.verticalScrollBar().value()
            self.ranking.display(table)
            self.ranking.verticalScrollBar().setValue(position)
        self.ranking.set_stale(old_check or old_result)
        self.export_button.setEnabled(bool(check or result) and not (old_check or old_result))
        self.note.setText(joined(_("Click one to open it in the editor."), standings.note))
        if self.plot.isVisible():
            self._show_curves(standings)
            self.plot.set_stale(old_result)

    def _show_key(self, standings: Standings, is_stale: bool) -> None:
        title, steps = standings.key(self.by)
        marks = [(theme.utilisation(level), "■", words) for level, words in steps]
        marks += [(theme.colour("decay"), "●", _("rot"))]
        swatches = (
            f"<span style='color: {ink.name()}'>{mark}</span>&nbsp;{escape(text)}"
            for ink, mark, text in marks
        )
        title = _("{what}: out of date", what=title) if is_stale else title
        self.key.setText(" &nbsp; ".join([escape(title), *swatches]))

    def _show_curves(self, standings: Standings) -> None:
        result = standings.assessment
        own = result.trusses if result else {}
        worst = [name for name in standings.ranked("years") if name in own][:_MOST_CURVES]
        curves = [annual_curve(_("Whole roof"), result)] if result else []
        curves += [annual_curve(name, own[name]) for name in worst]
        self.plot.set_curves(curves, result.target if result else None)
        self.plot.set_year(standings.year if result else None)
        self.plot.set_message("" if result else _("No result yet"))

    def _choose_export(self) -> None:
        proposal = folder_of(self._document) / "roof.csv"
        if path := file_to_save(self, _("Export the list"), proposal, _("CSV table (*.csv)"), ".csv"):
            self.export(path)


def _sticks(project: Project) -> list[Stick]:
    return sticks(project) if project.trusses and project.members else []


def _dropped(event: QDropEvent) -> list[Path]:
    """A folder stands for the projects in it."""
    found = (file for path in dropped(event) for file in (sorted(path.glob("*.kingpost")) or [path]))
    return [path for path in found if path.suffix.lower() in SUFFIXES]
