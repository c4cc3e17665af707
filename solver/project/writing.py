"""The one way in which Kingpost writes a file, so that nothing is lost.

A file is replaced only by one of its own kind, never if it is read-only, and is then kept as a backup.
Its content tells the kind. A name says too little: a report and a survey both end in .xlsx.
"""

import csv
import hashlib
import io
import json
import math
import os
import re
import shutil
import stat
import uuid
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from solver.errors import InputError
from solver.language import N_, _
from solver.project.reading import FilePath

_LARGEST_OUTPUT = 500_000_000  # bytes; a larger file is none of Kingpost's
_WRITE_BITS = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH

PROJECT = N_("a Kingpost project")
DRAFT = N_("a draft of Kingpost's")
DRAWING = N_("a drawing that Kingpost exported")
REPORTS = {
    ".pdf": N_("a PDF report of Kingpost's"),
    ".docx": N_("a Word report of Kingpost's"),
    ".xlsx": N_("a workbook of Kingpost's"),
}
INPUTS_TITLE = "Every input, by its key in the project file"

# By a key that only this kind has. A dowel study is a joint file with more keys.
_JSON_KINDS = {"members": PROJECT, "stamp": DRAFT, "joint": N_("a joint file"), "fy": N_("a bolt study")}
_WORD_PARTS = ("docProps/core.xml", "word/document.xml")  # that name the program
_LONGEST_PART = 50_000_000  # bytes of an archive's part that are searched


def check_output(path: FilePath, kind: str) -> None:
    """Refuses before the work what `write_file` would refuse after it. `kind` is as `kind_of` gives it."""
    with _refusing(path):
        old = _replaceable(path)
        if old and kind_of(old) != kind:
            raise _of_another_kind(path, old, kind)
        # Permissions do not show a read-only disk, nor a share's own rules.
        draft = _new_draft(Path(path).resolve())
        draft.touch(exist_ok=False)
        draft.unlink(missing_ok=True)


def write_file(path: FilePath, content: bytes, replace: bool = True) -> Path | None:
    """Afterwards the file is the old one or the new one, whole. Returns the backup, if one was made.

    Without `replace` any old file is refused: for a form, which may have been filled in since.
    """
    with _refusing(path):
        old, target, backup = _replaceable(path), Path(path).resolve(), None
        if old and not replace:
            raise InputError(_("'{path}' exists, and is left as it is: choose another name", path=path))
        if old and not is_same_kind(old, content):
            raise _of_another_kind(path, old, kind_of(content) or N_("a table with these headings"))
        if old and old != content and kind_of(old) != DRAFT:
            backup = _backup_of(target, old)
            replace_whole(backup, old, like=target)
        replace_whole(target, content, like=target)
    return backup


def csv_content(rows: Sequence[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")  # by the mark, Excel reads β rightly


def _cell(value: object) -> object:
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"  # a name must not become a spreadsheet's formula
    return "" if isinstance(value, float) and not math.isfinite(value) else value


def replace_whole(target: Path, content: bytes, like: Path | None = None) -> None:
    """Without any question, for Kingpost's own files. The permissions are those of `like`, if it exists."""
    draft = _new_draft(target)
    try:
        if not _write_unnamed(draft, content):
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        if like and like.exists():
            shutil.copymode(like, draft)
        draft.replace(target)
    finally:
        # Also the drafts of saves that were killed.
        for litter in target.parent.glob(f"{_draft_prefix(target)}*.tmp"):
            with suppress(OSError):
                litter.unlink()


def _write_unnamed(draft: Path, content: bytes) -> bool:
    """On Linux a file can be named after it is written, so that a killed save leaves nothing at all."""
    folder = handle = None
    try:
        folder = os.open(draft.parent, os.O_RDONLY)
        handle = os.open(draft.parent, os.O_TMPFILE | os.O_WRONLY, 0o666)
        with open(handle, "wb", closefd=False) as file:
            file.write(content)
        os.fsync(handle)
        os.link(f"/proc/self/fd/{handle}", draft.name, dst_dir_fd=folder)
    except (AttributeError, OSError):  # if the disk is at fault, the ordinary way will say so
        return False
    finally:
        for descriptor in (folder, handle):
            if descriptor is not None:
                os.close(descriptor)
    return True


def _draft_prefix(target: Path) -> str:
    """The same for a file and its backup."""
    name = os.fsencode(target.name.removesuffix(".bak"))
    return f".kingpost-{hashlib.sha256(name).hexdigest()[:12]}-"


def _new_draft(target: Path) -> Path:
    return target.with_name(f"{_draft_prefix(target)}{uuid.uuid4().hex[:12]}.tmp")


def _replaceable(path: FilePath) -> bytes:
    """What the file holds now; nothing if it is new or blank."""
    target = Path(path).resolve()
    if not target.parent.is_dir() or os.fspath(path).endswith(("/", os.sep)):
        raise InputError(_("cannot write '{path}': give a file's name in a folder that exists", path=path))
    if target.exists() and not target.is_file():
        message = _("cannot write '{path}', which is a folder or a device: give a file's name")
        raise InputError(message.format(path=path))
    if _is_read_only(target.parent):
        message = _("cannot write '{path}': its folder is read-only. Choose another folder")
        raise InputError(message.format(path=path))
    if not target.exists():
        return b""
    if _is_read_only(target):
        message = _("'{path}' is read-only, and is left as it is: choose another name, or unlock it")
        raise InputError(message.format(path=path))
    if target.stat().st_size > _LARGEST_OUTPUT:
        message = _("'{path}' is no file of Kingpost's, and is left as it is: choose another name")
        raise InputError(message.format(path=path))
    content = target.read_bytes()
    return content if content.strip() else b""


def _is_read_only(path: Path) -> bool:
    """The bits count too, since the system lets an administrator write anywhere."""
    if os.name == "nt" and path.is_dir():  # Windows sets a folder's bit for other reasons
        return False
    return not path.stat().st_mode & _WRITE_BITS or not os.access(path, os.W_OK)


def _backup_of(target: Path, old: bytes) -> Path:
    """A backup replaces the one before it, by the same rules as any file."""
    for number in range(1, 100):
        backup = target.with_name(f"{target.name}.{number}.bak" if number > 1 else f"{target.name}.bak")
        with suppress(InputError):
            if not backup.is_symlink() and is_same_kind(_replaceable(backup) or old, old):
                return backup
    raise InputError(_("no backup of '{target}' can be made: choose another name", target=target))


def _of_another_kind(path: FilePath, old: bytes, wanted: str) -> InputError:
    if found := kind_of(old):
        message = _("'{path}' is {found}, not {wanted}, so it is left as it is: choose another name")
    else:
        message = _("'{path}' exists and is not {wanted}, so it is left as it is: choose another name")
    return InputError(message.format(path=path, found=_(found or ""), wanted=_(wanted)))


@contextmanager
def _refusing(path: FilePath) -> Iterator[None]:
    try:
        yield
    except (OSError, RuntimeError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else _("that is no usable name")
        message = _("cannot write '{path}': {reason}. Choose another name or folder")
        raise InputError(message.format(path=path, reason=reason)) from None


def kind_of(content: bytes) -> str | None:
    """In English words; None for whatever Kingpost does not write."""
    if content.startswith(b"%PDF"):
        return REPORTS[".pdf"] if re.search(rb"Creator(Tool>| ?\()Typst", content) else None
    if content.startswith(b"PK\x03\x04"):
        return _of_archive(content)
    if content.startswith(b"\x89PNG"):
        return N_("a PNG picture")
    text = content.decode(json.detect_encoding(content), errors="replace").lstrip()
    if text.startswith("{"):
        return _of_json(text)
    if text.startswith("<"):
        return N_("an SVG drawing") if "<svg" in text[:2000] else None
    if re.match(r"0\s+SECTION", text):
        return DRAWING if "KINGPOST-MEMBERS" in text else None
    return None


def is_same_kind(old: bytes, new: bytes) -> bool:
    """An exported table bears no mark, so it is known by its headings."""
    kind = kind_of(new)
    return kind == kind_of(old) and (kind is not None or old.splitlines()[:1] == new.splitlines()[:1])


def _of_json(text: str) -> str | None:
    try:
        keys: Any = json.loads(text)
    except (RecursionError, ValueError):  # a project with a stray comma is still one
        return PROJECT if '"format"' in text and '"nodes"' in text else None
    if "code" in keys and "name" in keys:
        return N_("an annex file")
    if "format" not in keys and "project" not in keys:
        return None
    if kind := next((kind for key, kind in _JSON_KINDS.items() if key in keys), None):
        return kind
    is_problem = "variables" in keys or "limit_states" in keys or keys.keys() <= {"format", "title"}
    return N_("a problem file") if is_problem else None


def _of_archive(content: bytes) -> str | None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for name in archive.namelist():
                if name == "xl/sharedStrings.xml" and INPUTS_TITLE.encode() in _part(archive, name):
                    return REPORTS[".xlsx"]
                if name in _WORD_PARTS and re.search(rb">Kingpost \d+\.\d", _part(archive, name)):
                    return REPORTS[".docx"]
    except Exception:  # zipfile has many ways to fail on a damaged archive
        return None
    return None


def _part(archive: zipfile.ZipFile, name: str) -> bytes:
    with archive.open(name) as part:
        return part.read(_LONGEST_PART)
