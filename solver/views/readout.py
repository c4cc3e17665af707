"""Sizes, losses and results at one place of the truss, in the few words of a label."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from solver.errors import Item
from solver.formats import short_figure, utilisation
from solver.language import _
from solver.project.decay import SIDES
from solver.project.frame import Section, Station
from solver.project.geometry import size_at
from solver.project.model import Project
from solver.questions.code_check.calculation import Check
from solver.structure.at_means.result import FrameResult
from solver.structure.decay import Loss
from solver.structure.profile import Profile
from solver.views.cross_section import Cut


def size_of(section: Section) -> str:
    """The mean size in mm, as '120×180' or 'Ø160'."""
    width, depth = section.mean_size
    return f"Ø{depth:.0f}" if section.is_round else f"{width:.0f}×{depth:.0f}"


def sizes_of(stations: Sequence[Station]) -> str:
    """Of a hewn timber, the smallest and the largest, as '180×200 to 220×260'."""
    sizes = sorted((station.size for station in stations), key=math.prod)
    return _(" to ").join(dict.fromkeys("{:.0f}×{:.0f}".format(*sizes[at]) for at in (0, -1)))


def describe_loss(loss: Loss) -> str:
    parts = [f"{_(side)} {getattr(loss, side):.0f}" for side in SIDES if getattr(loss, side) >= 0.5]
    if loss.core_width > 0 and loss.core_depth > 0:
        parts.append(_("core {width:.0f}×{depth:.0f}", width=loss.core_width, depth=loss.core_depth))
    return _("{depths} mm lost", depths=", ".join(parts)) if parts else _("nothing lost yet")


def what_is_left(section: Section, loss: Loss, profile: Profile, year: int, remark: str) -> str:
    """Of a rotting section in that `year`. The `remark` says whether an inspection has updated the `loss`."""
    size = Cut.of(section, loss, profile).sound_size
    left = "{:.0f} × {:.0f}".format(*size) if min(size) >= 1 else _("nothing")
    text = _("Left in year {year}, at mean values{remark}:\n", year=year, remark=remark)
    text += _("{left} of {whole} mm", left=left, whole="{:.0f} × {:.0f}".format(*profile.scaled(section)))
    if loss.core_width:
        text += _(", with a hollow of {b:.0f} × {h:.0f}", b=loss.core_width, h=loss.core_depth)
    return text


def node_lines(project: Project, frame: FrameResult | None, name: str) -> list[str]:
    """Its place, and from any `frame` its displacement and reaction."""
    x, y = project.nodes[name]
    lines = [_("Node {name} at {x:.3f}; {y:.3f} m", name=name, x=x, y=y)]
    if frame and name in frame.nodes:
        lines.append(_("At mean values: ux {} mm   uy {} mm").format(*map(short_figure, frame.nodes[name])))
    if frame and name in frame.reactions:
        lines.append("Rx {} kN   Ry {} kN   M {} kNm".format(*map(short_figure, frame.reactions[name])))
    return lines


def member_lines(project: Project, frame: FrameResult | None, name: str, position: float) -> list[str]:
    """Its size, and from any `frame` its forces and displacement, `position` m from its first node."""
    member = project.members[name]
    size = size_of(project.sections[member.section]) if member.section else _("no section")
    size = "{:.0f}×{:.0f}".format(*size_at(project, name, position)) if member.stations else size
    place = _("at {at:.2f} of {length:.2f} m", at=position, length=project.length(name))
    lines = [f"{name}, {size}, {place}"]
    if frame and name in frame.members:
        diagram = frame.members[name].diagram
        n, v, m, ux, uy = (
            short_figure(float(np.interp(position, diagram.position, values)))
            for values in (diagram.n, diagram.v, diagram.m, diagram.ux, diagram.uy)
        )
        lines.append(_("At mean values: N {n} kN   V {v} kN   M {m} kNm", n=n, v=v, m=m))
        lines.append(f"ux {ux} mm   uy {uy} mm")
    return lines


def utilisation_lines(checks: Iterable[Check], item: Item) -> list[str]:
    """Of those `checks` that are the item's, the highest first."""
    return [
        _("Eurocode utilisation {value}", value=utilisation(check.utilisation))
        + ("" if check.position is None else _(" at {at:.2f} m", at=check.position))
        + f": {_(check.title)}"
        for check in sorted((one for one in checks if one.item == item), key=lambda one: -one.utilisation)
    ]
