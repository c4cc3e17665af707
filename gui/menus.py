"""The menu bar."""

from collections.abc import Callable
from functools import partial
from importlib import metadata
from pkgutil import resolve_name

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QMessageBox

from gui import features
from gui.editor.view import Editor
from gui.files import Files, example_title, recent_paths
from gui.forms.history import HISTORY_KEYS
from gui.live import Live
from gui.pages import Pages
from gui.places import settings
from gui.theme import Mode, theme
from gui.widgets import action
from solver.language import N_, _
from solver.resources import example_paths

_Key = QKeySequence.StandardKey
_THEMES: dict[Mode, str] = {"system": N_("As the &system"), "light": N_("&Light"), "dark": N_("&Dark")}


class Menus(QObject):
    """`actions` holds every entry by its plain English title, in any language."""

    help_wanted = Signal()
    layout_reset = Signal()

    def __init__(self, window: QMainWindow, editor: Editor, files: Files, pages: Pages, live: Live) -> None:
        super().__init__(window)
        self._window, self._editor, self._files, self._pages = window, editor, files, pages
        self._menus: dict[str, QMenu] = {}
        self.actions: dict[str, QAction] = {}
        self._fill_file()
        self._fill_edit()
        self._fill_view()
        self._fill_analysis(live)
        for entry in features.MENU_ENTRIES:
            self._add(entry.menu, entry.title, partial(self._call, entry.target), "", entry.shortcut)
        self.menu("File").addSeparator()
        self._add("File", N_("&Quit"), window.close, "", "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)
        self._add(N_("Help"), N_("&Manual"), self.help_wanted.emit, "mdi6.help-circle-outline", "F1")
        self._add("Help", N_("&About Kingpost"), self._show_about)
        window.menuBar().addMenu(self.menu("Help"))  # moves it to the end

    def menu(self, title: str) -> QMenu:
        if title not in self._menus:
            self._menus[title] = self._window.menuBar().addMenu(f"&{_(title)}")
        return self._menus[title]

    def _add(
        self, menu: str, title: str, slot: Callable[[], object], icon: str = "", *keys: str | _Key
    ) -> QAction:
        return self._put(self.menu(menu), title, action(self._window, _(title), slot, icon, *keys))

    def _put(self, menu: QMenu, title: str, entry: QAction) -> QAction:
        menu.addAction(entry)
        self.actions[title.replace("&", "").rstrip("…")] = entry
        return entry

    def _fill_file(self) -> None:
        files, menu = self._files, self.menu(N_("File"))
        self._add("File", N_("&New"), files.new, "mdi6.file-outline", _Key.New)
        self._add("File", N_("&Open…"), files.choose_and_open, "mdi6.folder-open-outline", _Key.Open)
        self.recent = menu.addMenu(_("Open &recent"))
        self.recent.aboutToShow.connect(self._fill_recent)
        self.examples = menu.addMenu(_("E&xamples"))
        for path in example_paths():
            self.examples.addAction(example_title(path), partial(files.open, path))
        menu.addSeparator()
        self._add("File", N_("&Save"), files.save, "mdi6.content-save-outline", _Key.Save)
        self._add("File", N_("Save &as…"), files.save_as, "", "Ctrl+Shift+S")
        menu.addSeparator()

    def _fill_recent(self) -> None:
        self.recent.clear()
        for path in recent_paths():
            title = f"{path.name}   ({path.parent})".replace("&", "&&")
            self.recent.addAction(title, partial(self._files.open, path))
        if self.recent.isEmpty():
            self.recent.addAction(_("Nothing yet")).setEnabled(False)

    def _fill_edit(self) -> None:
        history = self._editor.document.history
        undo = history.createUndoAction(self._window, _("&Undo"))
        redo = history.createRedoAction(self._window, _("&Redo"))
        for title, step in (("Undo", undo), ("Redo", redo)):
            step.setShortcuts([QKeySequence(each) for each in HISTORY_KEYS[title]])
            step.setIcon(theme.icon(f"mdi6.{title.lower()}"))
            self._put(self.menu("Edit"), title, step)
        self.menu(N_("Edit")).addSeparator()
        self.menu("Edit").addActions(self._editor.commands.edits)

    def _fill_view(self) -> None:
        menu = self.menu(N_("View"))
        menu.addMenu(_("&Page")).addActions(list(self._pages.buttons.values()))
        menu.addMenu(_("&Show on the drawing")).addActions(list(self._editor.views.values()))
        colours = menu.addMenu(_("&Colours"))
        group = QActionGroup(colours)
        for mode, title in _THEMES.items():
            entry = action(group, _(title), partial(_choose_theme, mode))
            entry.setChecked(mode == theme.mode)
            self._put(colours, title, entry)
        self._add("View", N_("&Reset the layout"), self.layout_reset.emit)
        menu.addSeparator()

    def _fill_analysis(self, live: Live) -> None:
        self._add("Analysis", N_("&Run"), live.run, "mdi6.play", "F5")
        self._add("Analysis", N_("&Stop"), live.runner.stop, "mdi6.stop", "Shift+F5")
        title = N_("&Live: assess after every edit")
        switch = self._add("Analysis", title, lambda: live.set_on(not live.is_on))
        switch.setCheckable(True)
        self.menu("Analysis").aboutToShow.connect(lambda: switch.setChecked(live.is_on))
        self._add("Analysis", N_("&Timeline…"), partial(self._show_form, "timeline"))
        self._add("Analysis", N_("Target and &settings…"), partial(self._show_form, "analysis"))
        self.menu(N_("Analysis")).addSeparator()

    def _show_form(self, key: str) -> None:
        self._pages.show_page()
        self._editor.document.whole.select([(key, "")])

    def _call(self, target: str) -> None:
        resolve_name(target)(self._editor.document, self._window)

    def _show_about(self) -> None:
        try:
            version = metadata.version("kingpost")
        except metadata.PackageNotFoundError:
            version = ""
        purpose = _("How safe is this old timber roof, for how long, and what should be done about it?")
        caveat = _("Its results inform an engineer's judgement, and do not replace it.")
        text = f"<h3>Kingpost {version}</h3><p>{purpose}</p><p>{caveat}</p>"
        QMessageBox.about(self._window, _("About Kingpost"), text)


def restore_theme() -> None:
    saved = settings().value("theme")
    theme.set_mode(next((mode for mode in _THEMES if mode == saved), "system"))


def _choose_theme(mode: Mode) -> None:
    settings().setValue("theme", mode)
    theme.set_mode(mode)
