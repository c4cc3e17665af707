"""Photographs and notes, pinned to a place."""

from types import SimpleNamespace

import pytest
from PIL import Image
from PySide6.QtCore import Qt
from pytest import approx

import kingpost
from gui.document import Document
from gui.editor.paint.survey import heads
from gui.editor.view import Editor
from gui.report.photographs import PhotographList
from solver.project.edits import rename, revised
from solver.project.picture import read_picture
from solver.project.pins import pins
from solver.project.reshaping import delete, move_nodes, split_member
from solver.report.sections import photographs

PLACES = [{"member": "tie", "at": 6}, {"node": "E"}, {"joint": "post foot"}, {"zone": "tie end"}]


def pinned(project, *entries):
    return revised(project, job={"photographs": entries})


@pytest.fixture(scope="module")
def church():
    return pinned(kingpost.example("church"), *({"caption": "Seen", "place": place} for place in PLACES))


def points(project):
    return [pin.point and approx(pin.point) for pin in pins(project)]


def test_pins_follow_their_items_and_outlive_them(church):
    expected = [(6, 0), (4.2, 5.005), (4.2, 0.15), (0.3, 0)]
    assert points(church) == expected
    assert points(rename(rename(church, ("members", "tie"), "beam"), ("nodes", "E"), "top")) == expected
    assert points(split_member(church, "tie", 5)) == expected
    assert points(move_nodes(church, {"E": (4.2, 6)}))[1] == (4.2, 6)
    gone = delete(church, [("members", "tie")])
    assert points(gone) == [None, (4.2, 5.005), None, None]
    assert [pin.entry.caption for pin in pins(gone)] == ["Seen"] * 4


def test_the_appendix_has_a_key_for_each_truss_and_numbers_as_the_drawing_does(church, tmp_path):
    Image.new("RGB", (40, 30)).save(tmp_path / "a.png")
    picture = {
        "picture": read_picture(tmp_path / "a.png"),
        "caption": "Foot",
        "place": PLACES[3] | {"truss": "T2"},
    }
    roof = revised(church, trusses={"T1": {"at": 0}, "T2": {"at": 3}})
    roof = pinned(roof, church.job.photographs[0], picture)
    typical, own, notes, shown = photographs.blocks(SimpleNamespace(project=roof))
    assert [[pin.label for pin in figure.draw.args[1]] for figure in (typical, own)] == [["N1"], ["P1"]]
    assert notes.rows == [["N1", "tie at 6.00 m", "Seen"]]
    assert shown.photographs[0].caption == "T2, zone tie end: Foot"


def test_a_note_is_pinned_in_the_drawing_and_opened_by_a_click(qtbot, church):
    qtbot.addWidget(editor := Editor(document := Document(church)))
    editor.resize(900, 600)
    editor.show()
    canvas = editor.canvas
    menu = editor.commands.menu_at(canvas.viewport.to_screen((2.0, 0.0)))
    next(one for one in menu.actions() if one.text() == "Pin a note here").trigger()
    listed = canvas.findChild(PhotographList)
    qtbot.keyClicks(listed.caption, "<b>Frass")
    qtbot.keyClick(listed.caption, Qt.Key.Key_Return)
    assert pins(document.project)[-1].text == "tie at 2.00 m: <b>Frass"
    head = heads(canvas.shapes, canvas.viewport)[1][2]
    qtbot.mouseClick(canvas, Qt.MouseButton.LeftButton, pos=head.center().toPoint())
    assert listed.list.currentItem().text() == "N2. node E: Seen"
    document.history.setIndex(0)
    assert listed.list.count() == 4
