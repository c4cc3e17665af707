"""Says which part of a whole roof the page is about, and chooses another."""

from functools import partial

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QFrame, QSizePolicy

from gui.document import Document
from gui.forms.controls import Choice, Text, embolden, icon_button
from gui.forms.layout import hbox, say
from gui.pages import OF_A_PART, OF_ANY_PART, Pages
from gui.text import plain_label
from gui.theme import set_role
from solver.errors import InputError
from solver.formats import NONE
from solver.language import _, joined, ngettext
from solver.project.by_part import trusses_of
from solver.project.parts.arranging import summary
from solver.project.parts.editing import loaded_like
from solver.views.roof_ranking import Standings


class PartBar(QFrame):
    """Hidden for a single truss. Its colour tells an edit of all trusses from an edit of one."""

    def __init__(self, document: Document, pages: Pages) -> None:
        super().__init__()
        self._document, self._pages = document, pages
        self.setObjectName("parts")
        self.choice, self.reach, self.figures = Choice("part"), Text(), plain_label()
        self.choice.setAccessibleName(_("The truss or purlin in view"))
        self.choice.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.choice.setFixedWidth(170)
        embolden(self.choice)
        self.steps = []
        for step, icon, tip, keys in (
            (-1, "mdi6.chevron-left", _("The one before"), "Ctrl+PgUp"),
            (1, "mdi6.chevron-right", _("The next one"), "Ctrl+PgDown"),
        ):
            self.steps.append(button := icon_button(f"part{step:+}", icon, f"{tip} ({keys})"))
            button.setShortcut(QKeySequence(keys))
            button.clicked.connect(partial(self._step, step))
        hbox(self.choice, *self.steps, (self.reach, 1), self.figures, on=self, margins=(8, 3, 10, 3))
        self.choice.chosen.connect(document.choose)
        for signal in (document.project_changed, document.part_chosen, pages.currentChanged):
            signal.connect(self._refresh)
        for signal in (document.year_changed, document.check_changed, document.assessment_changed):
            signal.connect(self._show_figures)
        self._refresh()

    def _options(self) -> list[tuple[str | None, str]]:
        roof = self._document.project
        purlins = roof.purlins if self._pages.current.key in OF_ANY_PART else ()
        return [(None, _("All trusses")), *((name, name) for name in (*trusses_of(roof), *purlins))]

    def _step(self, step: int) -> None:
        parts = [part for part, _text in self._options()]
        self._document.choose(parts[(parts.index(self._document.part) + step) % len(parts)])

    def _refresh(self) -> None:
        roof, part, page = self._document.project, self._document.part, self._pages.current
        is_of_part = page.key in OF_A_PART
        self.setVisible(bool(roof.trusses) and page.key != "roof" and (page.is_about_truss or is_of_part))
        if not roof.trusses:
            return
        for control in (self.choice, *self.steps):
            control.setVisible(is_of_part)
        self.choice.display(self._options(), part)
        set_role(self, "" if not is_of_part else "one" if part and page.key != "loads" else "all")
        whole = _("The curves, the survey and the calibration are the whole roof's.")
        self.reach.setText(joined(self._reach(page.key), whole if page.key == "evidence" else ""))
        self._show_figures()

    def _reach(self, page: str) -> str:
        """What an edit on that page changes."""
        roof, part = self._document.project, self._document.part
        if page == "loads":
            return self._of_loads()
        if page not in OF_A_PART:
            trusses = ngettext("{count} truss", "{count} trusses", len(roof.trusses))
            return _("This page is about the whole roof of {trusses}.", trusses=trusses)
        if part is None:
            own = [name for name, truss in roof.trusses.items() if summary(truss)]
            hidden = ngettext(
                "What {count} truss has of its own is not drawn.",
                "What {count} trusses have of their own is not drawn.",
                len(own),
            )
            words = _("An edit changes every truss. Each figure is the worst of any.")
            return joined(words, hidden) if own else words
        if part in roof.purlins:
            return _("An edit changes this purlin alone, seen from the side. Draw its rot and defects here.")
        kinds = summary(roof.trusses[part])
        state = _("It has its own {what}.", what=kinds) if kinds else _("So far it is typical.")
        return joined(_("An edit changes {name} alone.", name=part), state)

    def _of_loads(self) -> str:
        words = _("An edit changes the loads of the whole roof.")
        try:
            bays = self._document.part or loaded_like(self._document.project)
        except InputError:
            return words
        return joined(words, _("Shown are those on {name}, from half of each of its bays.", name=bays))

    def _show_figures(self) -> None:
        document = self._document
        if not (part := document.part) or self._pages.current.key not in OF_A_PART:
            say(self.figures, "")
            return
        standings = Standings(document.project, document.year, document.check, document.assessment)
        used, beta = (standings.of_part(part, by) for by in ("utilisation", "beta"))
        figures = {
            _("utilisation {value}"): used.cell,
            "β {value}": beta.cell,
            _("below target: {value}"): standings.below_target(part),
        }
        known = " · ".join(text.format(value=cell) for text, cell in figures.items() if cell != NONE)
        results = [one for one in (document.check, document.assessment) if one]
        is_stale = not all(document.holds(one.project) for one in results)
        role = "stale" if is_stale else "error" if used.level > 1 or beta.level > 1 else ""
        say(self.figures, f"{part}: {known}" if known else "", role)
