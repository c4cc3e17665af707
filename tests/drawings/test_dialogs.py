import ezdxf
import pytest
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter, QTransform
from PySide6.QtWidgets import QCheckBox, QComboBox, QFileDialog, QLineEdit, QWidget

from gui.document import Document
from gui.drawings.backdrop import choose_backdrop
from gui.drawings.dxf import export_drawing, import_drawing
from gui.editor.paint.frame import paint_backdrop
from solver.project.dxf.importing import import_dxf
from tests.gui_fixtures import PATIENCE

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def document(king_post):
    return Document(king_post)


@pytest.fixture
def choose(qtbot, monkeypatch, document):
    """Calls a menu entry, answering its file dialog with a path."""
    owner = QWidget()
    qtbot.addWidget(owner)

    def call(entry, path):
        for question in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, question, lambda *_: (str(path), ""))
        return settled(qtbot, entry(document, owner))

    return call


def settled(qtbot, dialog):
    qtbot.waitUntil(lambda: dialog is None or not dialog.runner.is_running, timeout=PATIENCE)
    return dialog


def test_importing_with_layers_units_and_crossings(qtbot, tmp_path, choose, document, king_post):
    drawing = ezdxf.new(units=6)
    drawing.modelspace().add_lwpolyline([(0, 0), (12000, 4000), (0, 4000), (12000, 0)])
    drawing.modelspace().add_line((0, -900), (20000, -900), dxfattribs={"layer": "Grid"})
    drawing.modelspace().add_text("note")
    drawing.saveas(tmp_path / "survey.dxf")
    dialog = choose(import_drawing, tmp_path / "survey.dxf")
    assert "read in mm" in dialog.warnings.text()
    assert "1 × text" in dialog.account.text()
    dialog.layers.item(1).setCheckState(Qt.CheckState.Unchecked)
    dialog.findChild(QComboBox, "units").setCurrentText("cm")
    assert not dialog.take.isEnabled()
    assert settled(qtbot, dialog).summary.text().startswith("Span 120.000 m")
    dialog.findChild(QComboBox, "units").setCurrentText("mm")
    dialog.findChild(QCheckBox, "join_crossings").click()
    assert document.project is king_post
    qtbot.mouseClick(settled(qtbot, dialog).take, LEFT)
    assert sorted(document.project.nodes.values()) == [(0, 0), (0, 4), (6, 2), (12, 0), (12, 4)]
    document.history.undo()
    assert document.project is king_post


@pytest.mark.parametrize("entry", [import_drawing, choose_backdrop])
@pytest.mark.parametrize("content", [b"", b"0\nSECTION\n2\nENTITIES\n0\nLINE\n"])
def test_a_broken_file_leaves_the_project_alone(tmp_path, choose, document, king_post, entry, content):
    (tmp_path / "broken.dxf").write_bytes(content)
    dialog = choose(entry, tmp_path / "broken.dxf")
    assert "broken.dxf' is" in dialog.summary.text()
    assert not dialog.take.isEnabled()
    dialog.reject()
    assert (document.project is king_post, document.history.count()) == (True, 0)


def test_exporting(tmp_path, choose):
    choose(export_drawing, tmp_path / "truss")
    assert import_dxf(tmp_path / "truss.dxf").size == pytest.approx((6, 1.732))


def test_a_picture_is_scaled_painted_upright_and_removed(qtbot, tmp_path, choose, document):
    scan = Image.new("RGB", (400, 200), "blue")
    scan.paste("red", (0, 0, 200, 100))
    scan.save(tmp_path / "scan.png")
    dialog = choose(choose_backdrop, tmp_path / "scan.png")
    for pixel in ((100, -150), (300, -150)):
        qtbot.mouseClick(dialog.picker, LEFT, pos=dialog.picker.viewport.to_screen(pixel).toPoint())
    qtbot.mouseClick(dialog.take, LEFT)
    assert (dialog.summary.text(), document.project.backdrop) == (
        "Type the distance between the two points.",
        None,
    )
    qtbot.keyClicks(dialog.findChild(QLineEdit, "distance"), "6")
    qtbot.keyClick(dialog.findChild(QLineEdit, "distance"), Qt.Key.Key_Return)
    qtbot.mouseClick(dialog.take, LEFT)
    backdrop = document.project.backdrop
    assert (*backdrop.corner, backdrop.scale) == pytest.approx((-3, 4.5, 0.03), rel=0.02)

    sheet = QImage(200, 200, QImage.Format.Format_RGB32)
    sheet.fill(0)
    with QPainter(sheet) as painter:
        painter.setTransform(world := QTransform(10, 0, 0, -10, 100, 100))
        paint_backdrop(painter, backdrop)
    seen = [sheet.pixelColor(*map(int, world.map(x, y))) for x, y in ((0, 3), (0, 0), (0, 6))]
    assert [(colour.red() > 99, colour.blue() > 99) for colour in seen] == [(1, 0), (0, 1), (0, 0)]

    qtbot.mouseClick(choose(choose_backdrop, "").remove, LEFT)
    assert document.project.backdrop is None
