"""The grades of the timbers, and what decides each."""

from solver.formats import NONE, Cell, number, numbers
from solver.language import N_, _, capital
from solver.project.grades import Feature, Piece
from solver.questions.grading import Grades
from solver.views.model import Bar, Callout, Chart, Table, Tone, Tones, View, table

_WORDS = {"shake": (N_("none"), N_("limited"), N_("severe")), "split": (N_("none"), N_("found"))}
_STRESSES = ("bending", "compression", "shear")


def grading_view(result: Grades) -> View:
    """Empty where nothing is graded, so that the report has no such section."""
    if not result.pieces:
        return View(None, ())
    tone: Tone = "warning" if any(notice.level == "warning" for notice in result.notices) else "plain"
    blocks = [grades_table(result), _allowable(result), _features(result)]
    return View(Callout(tone, result.verdict), blocks, result.notices, result.project.title)


def grades_table(result: Grades) -> Table:
    headers = _("Member"), _("Species"), _("Rule"), _("Grade"), _("Gives"), _("Analysed as"), _("Decided by")
    rows, tones = [], Tones()
    for at, (name, one) in enumerate(result.pieces.items()):
        grade = one.grade or (_("outside every grade") if one.is_outside else _("not graded"))
        taken = _gives(one), result.materials[name] or NONE
        rows.append([name, _(one.sheet.species), one.standard, grade, *taken, _reason(one)])
        if one.shortfall:
            tones[at, 3] = "error"
    return Table(_("Grades"), headers, rows, keys=list(result.pieces), tones=tones)


def piece_chart(name: str, piece: Piece) -> Chart:
    """Its features against the next better grade, so that those past the line are the deciding ones."""
    rank = max(piece.rank - 1, 0)
    bars = []
    for one in piece.features:
        text = _("{found}; allowed: {limit}", found=_found(one), limit=_limit(one, rank))
        bars.append(Bar(capital(one.label), one.share(rank), text, "error" if one.rank > rank else 0))
    label = _("{name}: each feature over its limit for grade {grade}", name=name, grade=piece.grades[rank])
    return Chart(label, "", label, bars=bars, limit=1.0)


def _reason(piece: Piece) -> str:
    if piece.grade is None and not piece.is_outside:
        return _("faces seen: {count}", count=piece.sheet.faces_seen)
    return ", ".join(f"{one.label} {_found(one)}" for one in piece.deciding)


def _gives(piece: Piece) -> str:
    if piece.allowable:
        return _("{stress:g} MPa allowable", stress=piece.allowable["bending"])
    return piece.strength_class or NONE


def _found(feature: Feature) -> str:
    if feature.value is None:
        return _("not measured")
    if feature.key in _WORDS:
        return _(_WORDS[feature.key][int(feature.value)])
    if feature.key in ("knot_size", "rings"):
        return f"{feature.value:g} mm"
    is_slope = feature.key in ("slope", "radial", "tangential")
    return f"{100 * feature.value:.3g} %" if is_slope else f"{feature.value:.3g}"


def _limit(feature: Feature, rank: int) -> str:
    written = feature.limits[rank]
    if written is None:
        return _("any")
    return written if "/" in written else _found(Feature(feature.key, feature.limit(rank), ()))


def _allowable(result: Grades) -> Table:
    headers = _("Member"), _("Bending"), _("Compression"), _("Shear"), _("Mean E")
    rows: list[list[Cell]] = [
        [name, *numbers(map(piece.allowable.get, _STRESSES), 1), number(piece.allowable["E"], 0)]
        for name, piece in result.pieces.items()
        if piece.allowable
    ]
    caption = _("Allowable stresses to UNI 11119, in MPa: not characteristic values, and unconfirmed")
    return table(caption, headers, rows)


def _features(result: Grades) -> Table:
    headers = _("Member"), _("Feature"), _("Found"), _("Limits, best grade first"), _("Allows"), _("Note")
    rows = []
    for name, piece in result.pieces.items():
        for at, one in enumerate(piece.features):
            limits = ", ".join(_limit(one, rank) for rank in range(len(one.limits)))
            cells = one.label, _found(one), limits, [*piece.grades, _("no grade")][one.rank]
            if at == 0 or one.value != 0:
                rows.append(["", *cells, ""] if at else [name, *cells, piece.sheet.note])
    caption = _("The features found, as shares of a face or with their unit. The limits are unconfirmed")
    return table(caption, headers, rows)
