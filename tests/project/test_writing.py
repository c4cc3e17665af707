"""No command, call or button loses a file."""

import subprocess
import sys

import pytest
import xlsxwriter

import kingpost
from solver.errors import InputError
from solver.project import writing
from solver.project.file import load_project, project_from_json, save_file, save_project
from solver.project.joints.presets import presets
from solver.project.writing import write_file
from solver.resources import RESOURCES

ROOF = RESOURCES / "examples" / "king-post.kingpost"
READINGS = "member,position,face,depth,date\ntie,1,top,12,0\n"


@pytest.fixture
def writers(tmp_path, king_post):
    """The commands that write a project, without their --output."""
    (table := tmp_path / "readings.csv").write_text(READINGS)
    (tests := tmp_path / "tests.csv").write_text("fm [MPa]\n" + "\n".join(map(str, range(20, 40))))
    kingpost.export_dxf(king_post, drawing := tmp_path / "truss.dxf")
    return [
        ("survey", ROOF, table),
        ("import", drawing),
        ("fit", tests, "--project", ROOF, "--into", "materials.pine.fm"),
        ("life", "--years", 20, "--class", "RC2", "--project", ROOF),
        ("template", "king-post", "--force"),
    ]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_no_command_writes_over_an_input_or_a_locked_project(command, writers, tmp_path, queen_post):
    save_project(queen_post, locked := tmp_path / "locked.kingpost")
    locked.chmod(0o444)
    save_file(next(iter(presets().values())), tmp_path / "joint.json")
    before = contents(tmp_path)
    for words in writers:
        for name in ("readings.csv", "truss.dxf", "joint.json", "locked.kingpost"):
            outcome = command(*words, "--output", tmp_path / name)
            assert outcome.code == 2
            assert "left as it is" in outcome.err
    assert contents(tmp_path) == before


def test_a_project_is_replaced_and_kept(command, writers, tmp_path, queen_post):
    for words in writers:
        save_project(queen_post, path := tmp_path / f"{words[0]}.kingpost")
        assert command(*words, "--output", path, "--json").json
        assert load_project(path) != queen_post
        assert load_project(f"{path}.bak") == queen_post


def test_saving_twice_keeps_the_backup_and_spares_a_strangers(tmp_path, king_post, queen_post):
    (stranger := tmp_path / "roof.json.bak").write_text(READINGS)
    backups = [save_project(each, tmp_path / "roof.json") for each in (king_post, queen_post, queen_post)]
    assert backups == [None, tmp_path / "roof.json.2.bak", None]
    assert (load_project(backups[1]), stranger.read_text()) == (king_post, READINGS)


@pytest.mark.parametrize("old", ["", "\n", '{"format": 1, "nodes": {,'])
def test_a_blank_file_and_a_broken_project_can_be_replaced(tmp_path, king_post, old):
    (path := tmp_path / "roof.json").write_text(old)
    backup = save_project(king_post, path)
    assert load_project(path) == king_post
    assert (backup.read_text() if backup else "") == old.strip()


def test_an_output_is_refused_before_the_run(command, tmp_path, monkeypatch):
    monkeypatch.setattr("solver.report.making.make_report", None)
    monkeypatch.setattr("solver.questions.updating.calibration.calibrate_to_year", None)
    (locked := tmp_path / "locked").mkdir(0o555)
    (tmp_path / "folder.xlsx").mkdir()
    with xlsxwriter.Workbook(survey := tmp_path / "survey.xlsx") as book:
        book.add_worksheet().write_row(0, 0, ["Kingpost 1", 12])
    for output, words in [
        (locked / "new.xlsx", "folder is read-only"),
        (tmp_path / "absent" / "new.xlsx", "a folder that exists"),
        (tmp_path / "folder.xlsx", "is a folder"),
        (tmp_path / f"{'n' * 300}.xlsx", "cannot write"),
        (survey, "left as it is"),
    ]:
        assert words in command("report", ROOF, "--output", output).err
        assert words in command("calibrate", ROOF, "--year", 40, "--output", output).err


def test_an_export_replaces_only_an_export(tmp_path, king_post, queen_post):
    kingpost.export_dxf(king_post, path := tmp_path / "truss.dxf")
    kingpost.export_dxf(queen_post, path)
    assert len(kingpost.import_dxf(path).project.members) == len(queen_post.members)
    path.write_text(path.read_text().replace("KINGPOST", "SURVEY"))
    with pytest.raises(InputError, match="not a drawing that Kingpost exported"):
        kingpost.export_dxf(king_post, path)


def test_an_annex_replaces_only_an_annex(tmp_path):
    annex, joint = b'{\n"code": "XX", "name": "Ours"}', b'{\n"format": 1, "joint": {}}'
    write_file(path := tmp_path / "one.json", joint)
    with pytest.raises(InputError, match="is a joint file, not an annex file"):
        write_file(path, annex)
    path.write_bytes(b'{\n"another": "program"}')
    with pytest.raises(InputError, match="exists and is not an annex file"):
        write_file(path, annex)
    path.write_bytes(annex)
    assert write_file(path, annex.replace(b"Ours", b"Mine")).read_bytes() == annex


def test_an_exported_table_replaces_only_one_with_its_headings(tmp_path):
    write_file(path := tmp_path / "curve.csv", b"year,beta\r\n1,3\r\n")
    assert write_file(path, b"year,beta\r\n1,4\r\n").read_bytes().endswith(b"3\r\n")
    with pytest.raises(InputError, match="not a table with these headings"):
        write_file(path, READINGS.encode())


@pytest.mark.parametrize("has_unnamed_files", [True, False])
def test_a_killed_save_leaves_the_old_file_and_no_litter(tmp_path, has_unnamed_files):
    (path := tmp_path / "curve.csv").write_bytes(b"year\n1\n")
    is_clean_at_once = has_unnamed_files and writing._write_unnamed(probe := tmp_path / "probe", b"")
    if is_clean_at_once:
        probe.unlink()
    script = (
        "import os, sys; from solver.project import writing; os.fsync = lambda _: os._exit(9);"
        + ("" if has_unnamed_files else "writing._write_unnamed = lambda *_: False;")
        + "writing.write_file(sys.argv[1], b'year\\n2\\n')"
    )
    assert subprocess.run([sys.executable, "-c", script, path], cwd=RESOURCES.parent).returncode == 9
    assert path.read_bytes() == b"year\n1\n"
    assert len(contents(tmp_path)) == (1 if is_clean_at_once else 2)
    write_file(path, b"year\n3\n")
    assert sorted(contents(tmp_path)) == ["curve.csv", "curve.csv.bak"]


def test_the_window_does_not_save_over_a_read_only_project(open_window, tmp_path, king_post, queen_post):
    save_project(queen_post, path := tmp_path / "locked.kingpost")
    path.chmod(0o444)
    window, said = open_window(), []
    window.files.refused.connect(said.append)
    assert not window.files.save_to(path)
    assert "read-only" in said[0]
    assert load_project(path) == queen_post


def test_the_size_refusal_counts(king_post):
    reading = {"member": "tie", "kind": "E", "value": 9000, "error": 900}
    with pytest.raises(InputError, match="has 10003 entries, and may have 10000 at most"):
        project_from_json(king_post.as_json() | {"measurements": [reading] * 10_003})
