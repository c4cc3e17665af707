"""What the check rests on: each national value with how sure it is, and what a new edition leaves out."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from solver.errors import Notice
from solver.language import N_, _, joined, listed
from solver.project.annexes.annex import OVERRULED, RECALLED, STANDS_IN, allowances
from solver.project.annexes.climate import SITE
from solver.project.design import Design, recommended
from solver.project.fields import Model, described

WORDS = {
    "6.10": N_("(6.10)"),
    "6.10ab": N_("(6.10a) and (6.10b)"),
    "by strength": N_("2.0/fv,k; glulam 2.5/fv,k"),
    "by depth": N_("1 to 150 mm deep, else 0.67"),
    "kv": N_("kv = 2.3/fv,k; glulam 2.75/fv,k"),
    "half": N_("half on one slope"),
    "bare": N_("one slope bare"),
}
TAKEN_OVER = (
    N_("Shear: kv = min(1, fv,ref,k/fv,k) replaces kcr, with fv,ref,k = 2.3 MPa, or 2.75 for glulam."),
    N_("Buckling: βc = ε0·π·√(3·E0,05/fc,0,k)·fc,0,k/fm,k, with ε0 = 1/400, or 1/1000 for glulam."),
    N_("Wet timber: class 4, saturated, keeps the kmod of the old class 3; the new class 3 has 0.55 to 1.0."),
)  # fmt: skip
NOT_TAKEN_OVER = (
    N_("Lateral buckling and its new factor km, which the one source does not give reliably."),
    N_("The new size factors kh, also in shear; compression with bending of stocky round timbers."),
    N_("The 20 % more in compression that service class 1 may take."),
    N_("Bearing across the grain with kmat, known from a draft only."),
    N_("Joints: fasteners, buckling at net sections, and the new rules for step, tenon and dovetail joints."),
    N_("The second generation of EN 1990 and EN 1991, and national annexes to any of the new codes."),
    N_("Clause numbers, which stay those of 2004. No edition changes β."),
)


class Choice(NamedTuple):
    """One national value in force. `key` is its place in `design`."""

    key: str
    label: str
    value: Any
    mark: str
    note: str

    @property
    def source(self) -> str:
        return ": ".join(filter(None, (_(self.mark), self.note)))


def worded(value: Any) -> str:
    if value is None or isinstance(value, bool):
        return _("yes") if value else _("none") if value is None else _("no")
    return _(WORDS.get(value, value)) if isinstance(value, str) else f"{value:g}"


def choices(design: Design) -> list[Choice]:
    own, found = design.overruled(), []
    for key, (rule, mark, note) in design.prescribed().items():
        if key in own:
            mark = OVERRULED
            note = "" if rule == design.value(key) else _("in place of {value}", value=worded(rule))
        found.append(Choice(key, _label(design, key), design.value(key), mark, note))
    return found


def is_in_use(choice: Choice) -> bool:
    """A choice that is off and that nobody made, such as a limit that only one country has, is no news."""
    is_off = not recommended()[choice.key] and "psi" not in choice.key
    return choice.mark != STANDS_IN or not (is_off or choice.key == "confidence")


def basis_notices(design: Design) -> Iterator[Notice]:
    if annex := design.country:
        used = [choice for choice in choices(design) if is_in_use(choice)]
        said = {
            RECALLED: _("Recalled and unconfirmed: {names}."),
            STANDS_IN: _("The recommended value stands in for {names}."),
            OVERRULED: _("Set by the engineer: {names}."),
        }
        names = {mark: [choice.label for choice in used if choice.mark == mark] for mark in said}
        lists = (
            said[mark].format(names=listed(own, quoted=False, most=8)) for mark, own in names.items() if own
        )
        origin = _("The values of {name} are second-hand: check them against the annex.", name=_(annex.name))
        if not isinstance(design.annex, str):
            origin = _(
                "The values of {name} come from an office’s file, copied into the project.",
                name=_(annex.name),
            )
        yield Notice("assumption", joined(origin, *lists), (SITE,))
    if design.allowance:
        allowance = allowances()[design.allowance]
        opening = _("As an existing structure, by {name}, unconfirmed.", name=_(allowance.name))
        yield Notice(
            "warning" if allowance.values else "assumption", joined(opening, _(allowance.note)), (SITE,)
        )
        if annex and allowance.country not in ("", annex.code):
            text = _("{allowance} is no rule of {name}: agree it with the authority.")
            yield Notice("warning", text.format(allowance=_(allowance.name), name=_(annex.name)), (SITE,))
        if design.life and allowance.values:
            text = _(
                "Both an allowance and a service life change the factors, which may count one credit twice."
            )
            yield Notice("warning", text, (SITE,))
    if design.edition == "2025":
        text = _(
            "Of EN 1995-1-1:2025 only shear, the buckling of members and kmod of wet timber are taken over, "
            "from one second-hand source. All else follows the 2004 edition: this is no full check to the "
            "new one."
        )
        yield Notice("warning", text, (SITE,))


def _label(design: Design, key: str) -> str:
    group, _dot, name = key.rpartition(".")
    model: type[Model] = type(getattr(design, group)) if group else Design
    label = next(_(shown.label) for attribute, _key, shown in described(model) if attribute == name)
    pattern = {"gamma_m": "γM {}", "deflection": _("Sag {}")}.get(group)
    return (
        pattern.format(label[0].lower() + label[1:])
        if pattern
        else label.replace(", ", "/" if group == "psi" else " ")
    )
