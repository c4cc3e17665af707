"""The Site page: the country and the place, what follows from them, and how sure that is."""

from functools import partial

from PySide6.QtWidgets import QWidget

from gui.code_check.choices import Choices
from gui.dialogs import file_to_open, file_to_save, folder_of
from gui.document import Document
from gui.follower import WhileShown
from gui.forms.layout import FLUSH, hbox, panel, prose, push_button, say, sidebar, split, tabbed
from gui.site.form import SiteForm
from gui.views.chart import ChartPair
from gui.views.page import page_of
from gui.views.sheet import Sheet
from solver.errors import InputError
from solver.language import _, sentence
from solver.project.annexes.climate import with_design
from solver.project.file import save_file
from solver.questions.site import at_site, site_values
from solver.views.model import Callout, Chart, View
from solver.views.site import site_view


class SitePage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.form, self.sheet, self.charts = SiteForm(), Sheet(), ChartPair()
        self.choices, self.editions = Choices(document), page_of(document, "editions")
        self.load = push_button(_("Load an annex…"), self._load)
        self.load.setToolTip(_("An office’s own file. The project keeps a copy of it."))
        self.save = push_button(_("Save a copy…"), self._save)
        self.save.setToolTip(_("As a file, to start an office’s own annex from."))
        self.complaint = prose("error")
        self.form.field("annex").add(panel(hbox(self.load, self.save), self.complaint, margins=FLUSH))
        self.choices.setMaximumWidth(560)
        values = split({self.sheet: 6000, self.charts: 4000}, upright=True)
        self.tabs = tabbed(
            {_("Values"): values, _("Overrule"): self.choices, _("What 2025 changes"): self.editions}
        )
        hbox(sidebar(350, self.form), (self.tabs, 1), on=self, margins=FLUSH)
        self.form.bind(document, _("Change the site"), with_design)
        WhileShown(self, self._draw, document.project_changed)

    def _draw(self) -> None:
        project = self._document.project
        self.form.show_project(project)
        self.save.setEnabled(project.design.annex is not None)
        say(self.complaint, "")
        try:
            view = site_view(site_values(project))
        except InputError as error:
            view = View(Callout("error", sentence(error)), ())
        self.sheet.display(view)
        self.charts.display(view.all(Chart))

    def _load(self) -> None:
        if path := file_to_open(self, _("Load an annex"), folder_of(self._document), _("Annexes (*.json)")):
            error = self._document.apply(_("Load an annex"), partial(at_site, annex_file=path))
            say(self.complaint, sentence(error) if error else "")

    def _save(self) -> None:
        annex, proposal = self._document.project.design.country, folder_of(self._document) / "annex.json"
        path = file_to_save(self, _("Save the annex"), proposal, _("Annexes (*.json)"))
        try:
            if annex and path:
                save_file(annex, path)
                self._document.said.emit(_("Saved {path}", path=path))
        except InputError as error:
            say(self.complaint, sentence(error))
