"""The manual, read offline."""

from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QImageReader,
    QKeySequence,
    QShortcut,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QFrame, QLineEdit, QListWidget, QSplitter, QTextBrowser, QWidget

from gui.forms.layout import panel
from gui.theme import theme
from solver.language import _
from solver.resources import RESOURCES

# In the order of the work, then reference and theory; other pages follow by name.
_FIRST = (
    "getting-started", "window", "truss", "loads", "joints", "decay", "defects", "evidence",
    "instruments", "eurocode", "purlins", "robustness",
    "repairs", "plan",
    "report", "tools", "file-format", "commands", "python", "installing", "theory", "sampling",
)  # fmt: skip
_PICTURE_WIDTH = 680  # pixels


def manual_folder() -> Path:
    packaged = RESOURCES / "help"
    return packaged if packaged.is_dir() else RESOURCES.parent / "docs"


def manual_pages(folder: Path) -> list[Path]:
    def rank(path: Path) -> tuple[int, int, str]:
        return len(path.parts), _FIRST.index(path.stem) if path.stem in _FIRST else len(_FIRST), path.stem

    return sorted(folder.resolve().rglob("*.md"), key=rank)


class HelpViewer(QSplitter):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowFlag(Qt.WindowType.Window)
        self.setWindowTitle(_("Kingpost manual"))
        self._texts = {path: path.read_text(encoding="utf-8") for path in manual_pages(manual_folder())}
        self._paths = list(self._texts)
        self.search = QLineEdit(placeholderText=_("Search the manual"), clearButtonEnabled=True)
        self.contents = QListWidget()
        self.contents.setObjectName("contents")
        self.contents.setWordWrap(True)
        self.contents.addItems([_title(path, text) for path, text in self._texts.items()])
        self.browser = QTextBrowser(openLinks=False)
        self.browser.setFrameShape(QFrame.Shape.NoFrame)
        self.addWidget(panel(self.search, self.contents))
        self.addWidget(self.browser)
        self.setStretchFactor(1, 1)
        self.resize(1020, 660)
        self.setSizes([260, 760])
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)
        self.contents.currentRowChanged.connect(self._show)
        self.browser.anchorClicked.connect(self._follow)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        QShortcut(QKeySequence.StandardKey.Cancel, self, self.close)
        missing = _("The manual is missing from {folder}: install Kingpost again.", folder=manual_folder())
        self.browser.setPlainText(missing)
        self.contents.setCurrentRow(0)

    def _show(self, row: int) -> None:
        path = self._paths[row]
        self.browser.setSource(QUrl.fromLocalFile(path), QTextDocument.ResourceType.MarkdownResource)
        _typeset(self.browser.document(), path.parent)
        self._find_next()

    def _follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
            return
        current = self._paths[self.contents.currentRow()]
        path = (current.parent / link.path()).resolve() if link.path() else current
        if path in self._texts:
            self.contents.setCurrentRow(self._paths.index(path))
            self._scroll_to(link.fragment())

    def _scroll_to(self, anchor: str) -> None:
        document = self.browser.document()
        for block in map(document.findBlockByNumber, range(document.blockCount())):
            if block.blockFormat().headingLevel() and _letters(block.text()) == _letters(anchor):
                top = document.documentLayout().blockBoundingRect(block).top()
                self.browser.verticalScrollBar().setValue(round(top))

    def _filter(self, words: str) -> None:
        found = [words.casefold() in text.casefold() for text in self._texts.values()]
        for row, is_found in enumerate(found):
            self.contents.setRowHidden(row, not is_found)
        if any(found) and not found[self.contents.currentRow()]:
            self.contents.setCurrentRow(found.index(True))
        self.browser.moveCursor(QTextCursor.MoveOperation.Start)
        self._find_next()

    def _find_next(self) -> None:
        if (words := self.search.text()) and not self.browser.find(words):
            self.browser.moveCursor(QTextCursor.MoveOperation.Start)
            self.browser.find(words)


def _title(path: Path, text: str) -> str:
    heading = next((line[2:] for line in text.splitlines() if line.startswith("# ")), path.stem)
    title = heading.replace("`", "")
    return title if path.parent == manual_folder().resolve() else f"{path.parent.name.capitalize()}: {title}"


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))


def _typeset(document: QTextDocument, folder: Path) -> None:
    """Qt sets Markdown cramped, its pictures at full size, and its code beyond the margin."""
    document.setDocumentMargin(22)
    for block in map(document.findBlockByNumber, range(document.blockCount())):
        paragraph = block.blockFormat()
        if paragraph.headingLevel():
            paragraph.setTopMargin(16)
            paragraph.setBottomMargin(6)
        if paragraph.headingLevel() or paragraph.nonBreakableLines():
            paragraph.setNonBreakableLines(False)
            QTextCursor(block).setBlockFormat(paragraph)
        for run in block.textFormats():
            if run.format.isImageFormat():
                _fit_picture(document, block.position() + run.start, folder)
    for table in document.rootFrame().childFrames():
        if isinstance(table, QTextTable):
            look = table.format()
            look.setBorderCollapse(True)
            look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
            look.setBorderBrush(theme.colour("border"))
            look.setBorder(1)
            look.setTopMargin(8)
            look.setCellPadding(5)
            table.setFormat(look)


def _fit_picture(document: QTextDocument, position: int, folder: Path) -> None:
    cursor = QTextCursor(document)
    cursor.setPosition(position)
    cursor.setPosition(position + 1, QTextCursor.MoveMode.KeepAnchor)
    picture = cursor.charFormat().toImageFormat()
    image = QImageReader(str(folder / picture.name())).read()
    if image.width() > _PICTURE_WIDTH:
        ratio = 1 if image.width() < 2 * _PICTURE_WIDTH else 2
        image = image.scaledToWidth(ratio * _PICTURE_WIDTH, Qt.TransformationMode.SmoothTransformation)
        picture.setWidth(_PICTURE_WIDTH)
    address = document.baseUrl().resolved(QUrl(picture.name()))  # as Qt will ask for it
    document.addResource(QTextDocument.ResourceType.ImageResource, address, image)
    cursor.setCharFormat(picture)
