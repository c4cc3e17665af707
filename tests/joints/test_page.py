import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QWidget

from gui.document import Document
from gui.joints.fields import JointFields
from gui.joints.page import JointsPage
from solver.project.joints.file import load_joint
from solver.project.joints.presets import presets
from solver.questions.code_check.check import check


@pytest.fixture
def page(qtbot, king_post):
    page = JointsPage(Document(king_post))
    qtbot.addWidget(page)
    page.resize(1280, 640)
    page.show()
    return page


def type_into(qtbot, form, name, text):
    entry = form.findChild(QLineEdit, name)
    entry.selectAll()
    qtbot.keyClicks(entry, text)
    qtbot.keyClick(entry, Qt.Key.Key_Return)


def give(qtbot, ends, preset, *chosen):
    for number, end in enumerate(chosen):
        place = ends.table.visualItemRect(ends.table.item(ends.ends.index(end), 0)).center()
        keys = Qt.KeyboardModifier.ControlModifier if number else Qt.KeyboardModifier.NoModifier
        qtbot.mouseClick(ends.table.viewport(), Qt.MouseButton.LeftButton, keys, place)
    ends.preset.setCurrentText(preset)


def test_several_ends_get_a_joint_and_are_edited_together(qtbot, page):
    document, form, ends = page.truss.document, page.truss.form, page.truss.ends
    give(qtbot, ends, "Single step", ("left rafter", "first"), ("right rafter", "first"))
    assert list(document.project.joints) == form.names == ["left rafter at A", "right rafter at C"]
    type_into(qtbot, form.findChild(JointFields).form, "heel", "300")
    assert [joint.heel for joint in document.project.joints.values()] == [300, 300]
    assert "lv 300" in [dimension.text for dimension in form.sketch.figure.dimensions]
    document.set_check(check(document.project))
    own = {one.title: one.utilisation for one in document.check.strength if one.name == "left rafter at A"}
    used, cell = own["heel shear"], ends.table.item(ends.ends.index(("left rafter", "first")), 3)
    assert cell.text() == f"{max(own.values()):.2f}"
    assert ["heel shear", f"{120 * 300 * 0.2 * 25**0.8 / 1e3:.1f}", f"{used:.2f}"] in form.capacities.cells
    ends.remove.click()
    assert not document.project.joints
    document.history.undo()
    assert len(document.project.joints) == 2


def test_a_notch_deeper_than_the_tie_is_refused_in_the_form(qtbot, page):
    give(qtbot, page.truss.ends, "Single step", ("left rafter", "first"))
    form = page.truss.form.findChild(JointFields).form
    type_into(qtbot, form, "notch", "190")
    assert "cuts through 'tie', which is 180 mm deep" in form.complaints()["notch"]
    assert page.truss.document.project.joints["left rafter at A"].notch == 40


def test_a_preset_that_does_not_fit_says_why_and_can_be_replaced(qtbot, page):
    form, ends = page.truss.form, page.truss.ends
    give(qtbot, ends, "Single step", ("king post", "first"))
    assert "at 90°" in form.complaint.text()
    assert ends.table.item(ends.ends.index(("king post", "first")), 3).text() == "refused"
    form.preset.setCurrentText("Iron stirrup")
    assert not form.complaint.text()
    assert form.capacities.cells[0][0] == "strap"


def test_a_joint_by_itself_is_edited_saved_and_opened(qtbot, page, tmp_path):
    alone = page.alone
    page.setCurrentWidget(alone)
    alone.preset.setCurrentText("One dowel, as Aquino et al.")
    assert "16.12 kN" in alone.headline.text()  # 2 × 1.05 × 7678 N
    type_into(qtbot, alone.fields.form, "d", "100")
    assert "wider than the timber" in alone.fields.form.complaints()["d"]
    type_into(qtbot, alone.fields.form, "d", "12")
    type_into(qtbot, alone.setting, "load", "13")
    qtbot.waitUntil(lambda: alone.beta.text().startswith("β"), timeout=60_000)
    alone.save_to(tmp_path / "joint.json")
    assert load_joint(tmp_path / "joint.json").load == 13
    qtbot.keyClick(alone, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert alone.file.load is None
    qtbot.keyClick(alone, Qt.Key.Key_Y, Qt.KeyboardModifier.ControlModifier)
    assert alone.file.load == 13
    qtbot.keyClick(alone, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    (tmp_path / "empty.json").touch()
    alone.open(tmp_path / "empty.json")
    assert "is empty" in alone.complaint.text()
    alone.open(tmp_path / "joint.json")
    assert alone.file.load == 13


def test_every_preset_has_its_form_and_sketch(page):
    page.setCurrentWidget(page.alone)
    for title, file in presets().items():
        page.alone.preset.setCurrentText(title)
        assert page.alone.fields.form.value() == file.joint
        assert page.alone.sketch.figure.dimensions
        assert not page.alone.findChild(QWidget, "file.error").isVisible()
        assert not page.alone.sketch.grab().isNull()
