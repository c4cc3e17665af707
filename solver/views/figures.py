"""Each kind of joint as outlines and dimensions, in mm. A point is a complex number, with y upwards."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import Any, Literal, NamedTuple

from solver.language import _, capital, ngettext
from solver.project.fields import Model, described
from solver.project.joints.reinforcement import Screws
from solver.project.quantity import mean_of
from solver.structure.decay import Loss
from solver.structure.joints.contact import Bearings
from solver.structure.joints.dowels import Connectors
from solver.structure.joints.groups import Groups
from solver.structure.joints.heels import HeelScrews
from solver.structure.joints.irons import Irons, Pegs, Straps
from solver.structure.joints.mechanics import Mechanics
from solver.structure.joints.nails import NailsOrScrews
from solver.structure.joints.shoes import Shoes
from solver.structure.joints.steps import Steps
from solver.studies.joint import JointCapacity

Look = Literal["timber", "member", "steel", "plate", "peg", "wall", "decay", "hidden", "gone", "crack"]


class Shape(NamedTuple):
    look: Look
    points: list[complex]


class Dimension(NamedTuple):
    """Its text stands on the left, looking from the first point."""

    first: complex
    second: complex
    text: str


@dataclass
class Figure:
    shapes: list[Shape] = field(default_factory=list)
    dimensions: list[Dimension] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)  # sizes that no dimension line shows

    @property
    def bounds(self) -> tuple[complex, complex]:
        """The lower left and the upper right corner of its shapes."""
        xs, ys = zip(*((at.real, at.imag) for shape in self.shapes for at in shape.points), strict=True)
        return complex(min(xs), min(ys)), complex(max(xs), max(ys))

    def add(self, look: Look, *points: complex) -> None:
        self.shapes.append(Shape(look, list(points)))

    def bar(self, look: Look, start: complex, along: complex, length: float, depth: float) -> None:
        """A rectangle whose axis runs `length` from `start`, in the direction of the unit vector `along`."""
        side, end = along * 0.5j * depth, start + along * length
        self.add(look, start + side, end + side, end - side, start - side)

    def box(self, look: Look, left: float, right: float, level: float, depth: float) -> None:
        """A level bar, whose axis lies at `level`."""
        self.bar(look, complex(left, level), 1, right - left, depth)

    def disc(self, look: Look, centre: complex, diameter: float) -> None:
        self.add(look, *(centre + cmath.rect(diameter / 2, step * math.tau / 24) for step in range(24)))

    def timber(
        self, look: Look, start: complex, along: complex, length: float, depth: float, loss: Loss
    ) -> None:
        """A `bar`, with the decay of its `loss` drawn on it."""
        self.bar(look, start, along, length, depth)
        self.rot(start, along, length, depth, loss)

    def rot(self, start: complex, along: complex, length: float, depth: float, loss: Loss) -> None:
        """What a bar has lost in the plane; its top is on the left."""
        for lost, side in ((min(loss.top, depth), 1), (min(loss.bottom, depth), -1), (loss.core_depth, 0)):
            if lost:
                self.bar(
                    "decay", start + along * 0.5j * side * (depth - lost), along, length, min(lost, depth)
                )

    def measure(self, first: complex, second: complex, symbol: str = "") -> None:
        self.dimensions.append(Dimension(first, second, f"{symbol} {abs(second - first):.0f}".strip()))

    def measure_depth(self, end: complex, along: complex, depth: float) -> None:
        """Across the `end` of a bar."""
        self.measure(end + 0.5j * along * depth, end - 0.5j * along * depth)


def figure_of(result: JointCapacity) -> Figure:
    figure, mechanics = Figure(), result.mechanics
    if isinstance(mechanics, Groups):
        _dowels(figure, mechanics, result.losses)
    elif isinstance(mechanics, Steps):
        _step(figure, mechanics, result.losses)
    elif isinstance(mechanics, Bearings):
        _bearing(figure, mechanics, result.losses[0])
    elif isinstance(mechanics, Shoes):
        _shoe(figure, mechanics, result.losses)
    else:
        _butt(figure, mechanics, result.losses)
    if screws := getattr(mechanics.joint, "screws", None):
        words = _("{count} fully threaded screws Ø{d:g}", count=screws.count, d=screws.d)
        each_side = (
            _(", {thread:g} in each timber", thread=screws.thread) if isinstance(mechanics, Steps) else ""
        )
        figure.labels.append(words + each_side)
    return figure


def _screws_across(figure: Figure, screws: Screws | None, top: float, depth: float, *places: float) -> None:
    for place in places if screws else ():
        figure.bar("steel", complex(place, top), -1j, depth, screws.d if screws else 0.0)


def _direction(degrees: float) -> complex:
    return cmath.rect(1, math.radians(degrees))


def _standing(
    figure: Figure, foot: list[complex], along: complex, depth: float, length: float, loss: Loss
) -> None:
    """A member that rises from a foot, which is listed from its outer edge to its inner."""
    outer = foot[0] + along * length
    inner = outer - 1j * along * depth
    figure.add("member", *foot, inner, outer)
    clear = max(((point - foot[0]) / along).real for point in foot)
    figure.rot(foot[0] - along * 0.5j * depth, along, length, depth, Loss(top=loss.top))
    figure.rot(foot[0] + along * (clear - 0.5j * depth), along, length - clear, depth, loss._replace(top=0.0))
    figure.measure(outer, inner)


def _step(figure: Figure, steps: Steps, losses: tuple[Loss, Loss]) -> None:
    joint, site = steps.joint, steps.site
    along, depth, tie = _direction(site.angle), site.own.depth, (site.other or site.own).depth
    length = steps.seat * along.real + max(0.9 * depth, steps.irons.length + 40 if steps.irons else 0)
    end, reach = complex(-joint.heel, -tie / 2), joint.heel + steps.seat + 0.9 * tie
    figure.timber("timber", end, 1, reach, tie, losses[1])
    toe = complex(joint.notch * math.tan(math.radians(site.angle / 2)), -joint.notch)
    figure.add("hidden", complex(-joint.heel, toe.imag), toe)
    foot = [0j, toe, complex(steps.seat)]
    if joint.rear_notch:
        rear = complex(steps.rear_heel - joint.heel, -joint.rear_notch)
        foot[2:] = [rear + 1j * along * joint.rear_notch / along.real, rear]
        figure.add("hidden", complex(-joint.heel, rear.imag), rear)
        figure.measure(complex(end.real + reach), complex(end.real + reach, rear.imag), "tv,2")
    moved = complex(-steps.slipped.slid, steps.slipped.lifted)
    if moved:
        figure.add("hidden", *foot)
    _standing(figure, [point + moved for point in foot], along, depth, length, losses[0])
    if not joint.rear_notch:
        figure.measure(complex(end.real + reach), complex(end.real + reach, -tie))
    _through_the_heel(figure, steps, along, tie)
    figure.measure(complex(-joint.heel), 0j, "lv")
    figure.measure(complex(-joint.heel, toe.imag), complex(-joint.heel), "tv")
    if joint.wall or site.lies_on_wall:
        _wall(figure, steps, along, tie)
    if steps.irons:
        _iron(figure, steps.irons, steps.seat, along, tie)


def _wall(figure: Figure, steps: Steps, along: complex, tie: float) -> None:
    """As the model has it: centred under the node, where the two axes meet."""
    node = steps.seat / 2 - along * tie / (2 * along.imag)
    under = complex(node.real, -tie)
    if length := steps.joint.wall:
        first = under - length / 2
        figure.bar("wall", first - 0.15j * tie, 1, length, 0.3 * tie)
        figure.measure(first + length - 0.3j * tie, first - 0.3j * tie)
    figure.add("hidden", node, steps.seat / 2 + along * tie / 2)
    figure.add("hidden", node, under)
    figure.add("steel", under, under + tie * complex(0.08, -0.24), under + tie * complex(-0.08, -0.24))
    figure.labels.append(_("The reaction is taken under the node"))


def _through_the_heel(figure: Figure, steps: Steps, along: complex, tie: float) -> None:
    figure.labels.append(f"γ {steps.site.angle:.0f}°")
    labels = {name: _(shown.label) for name, _key, shown in described(type(steps.slipped))}
    for key, size in steps.slipped.as_json().items():
        figure.labels.append(labels[key] if size is True else f"{labels[key]} {size:g}")
    for steel in steps.steel:
        for place in steel.crossings():
            if isinstance(steel, HeelScrews):
                above, below = place * along.imag, min(steel.screws.thread + steel.notch, tie / along.real)
                figure.bar("steel", place + 1j * along * above, -1j * along, above + below, steel.screws.d)
                continue
            top, bolts = place * along.imag / along.real, steel.bolts
            figure.bar("steel", complex(place, top + bolts.d), -1j, top + tie + 2 * bolts.d, bolts.d)
            figure.bar("steel", complex(place, -tie), -1j, 0.3 * bolts.d, bolts.washer)
            figure.bar("steel", complex(place, top), 1j * along, 0.3 * bolts.d, bolts.washer)
    if bolted := steps.joint.bolts:
        words = _("{count} × M{d:g}, washers Ø{washer:g}")
        figure.labels.append(words.format(count=bolted.count, d=bolted.d, washer=bolted.washer))


def _shoe(figure: Figure, shoes: Shoes, losses: tuple[Loss, Loss]) -> None:
    joint, site = shoes.joint, shoes.site
    ways = {
        "own": _direction(site.angle if site.angle > 1 else 180) if site.other else 1 + 0j,
        "other": 1 + 0j,
    }
    for (role, group), loss in reversed(list(zip(shoes.groups.items(), losses, strict=False))):
        (near, far), along, depth = shoes.stretch(role), ways[role], group.site.own.depth
        near = max(near, 0.0)
        figure.timber(
            "member" if role == "own" else "timber", along * near, along, far - near + depth / 2, depth, loss
        )
    for role, group in shoes.groups.items():
        along, first, depth = ways[role], shoes.reach(role), group.joint.plate_depth or 0.0
        back = 0.0 if site.other and role == "own" else depth / 2
        figure.bar("plate", -along * back, along, back + first + shoes.extent + 2 * joint.d, depth)
        for row, place in product(range(joint.rows), range(joint.per_row)):
            offset = complex(first + place * joint.a1, row * group.spacing("a2") - group.extent[1] / 2)
            figure.disc("steel", along * offset, joint.d)
        side = 0.5j * along * max(depth, group.site.own.depth)
        figure.measure(*((side, side + along * first) if role == "own" else (along * first - side, -side)))
        timber = group.site.own.depth
        figure.measure_depth(along * (shoes.stretch(role)[1] + timber / 2), along, timber)
    count, a2 = joint.rows * joint.per_row, shoes.groups["own"].spacing("a2")
    figure.labels += [
        _("2 plates {plate:g} thick; a1 {a1:g}, a2 {a2:g}", plate=joint.plate, a1=joint.a1, a2=a2),
        _("{count} × M{d:g} in each timber", count=count, d=joint.d),
    ]


def _iron(figure: Figure, irons: Irons, seat: float, along: complex, tie: float) -> None:
    """Through the middle of a member's `seat`, which is so long."""
    iron, below = irons.joint, tie / along.imag if along.imag > 0.15 else tie
    clear, middle = seat * along.real / 2, seat / 2
    figure.bar(
        "plate", middle - along * below, along, below + clear + irons.length + iron.width / 2, iron.width
    )
    for bolt in range(iron.bolts):
        figure.disc("steel", middle + along * (clear + irons.length - bolt * iron.spacing), iron.d)
    words = _("2 bars {width:g} × {thickness:g}; {bolts} × M{d:g} at {spacing:g}")
    figure.labels.append(words.format(**dict(iron)))


def _butt(figure: Figure, mechanics: Mechanics[Any], losses: tuple[Loss, Loss]) -> None:
    """A kind without a sketch of its own shows the two timbers, and its sizes in words."""
    site = mechanics.site
    along, depth, tie = _direction(max(site.angle, 20.0)), site.own.depth, (site.other or site.own).depth
    seat = depth / along.imag
    start = complex(-0.8 * tie - tie * along.real / along.imag, -tie / 2)
    figure.timber("timber", start, 1, seat + 0.8 * tie - start.real, tie, losses[1])
    figure.measure_depth(start, -1, tie)
    length = seat * along.real + max(0.9 * depth, mechanics.length + 60)
    gap = along * getattr(mechanics.joint, "drawn", 0.0)
    _standing(figure, [gap, seat + gap], along, depth, length, losses[0])
    if isinstance(mechanics, Straps):
        _iron(figure, mechanics, seat, along, tie)
        return
    if not isinstance(mechanics, Pegs):
        figure.labels += _sizes(mechanics.joint)
        return
    joint = mechanics.joint
    line = -along * joint.edge / along.imag
    tip = line - along * joint.relish
    figure.add("hidden", 0j, tip, tip + seat, complex(seat))
    for peg in range(joint.pegs):
        figure.disc("peg", line + seat * (peg + 0.5) / joint.pegs, joint.d)
    edge = seat + 0.8 * tie
    figure.measure(complex(edge), complex(edge, -joint.edge))
    figure.measure(line + seat, tip + seat)
    figure.labels.append(
        ngettext(
            "{count} peg Ø{d:g}; tenon {tenon:g} thick",
            "{count} pegs Ø{d:g}; tenon {tenon:g} thick",
            joint.pegs,
            d=joint.d,
            tenon=joint.tenon,
        )
    )
    if joint.drawn:
        figure.labels.append(_("Drawn by {drawn:g}", drawn=joint.drawn))
    _screws_across(figure, joint.screws, 0.0, 0.95 * tie, line.real - 0.2 * tie, seat + 0.45 * tie)
    if mechanics.stirrup:
        _iron(figure, mechanics.stirrup, seat, along, tie)


def _sizes(joint: Model) -> Iterator[str]:
    for name, _key, shown in described(type(joint)):
        if shown.unit == "mm" and (size := getattr(joint, name)):
            yield f"{_(shown.label)} {mean_of(size):.0f}"


def _bearing(figure: Figure, bearings: Bearings, loss: Loss) -> None:
    joint, depth = bearings.joint, bearings.site.own.depth
    corner, cut = joint.length / 2 + bearings.corner, 1j * joint.notch
    foot = corner + joint.slope * joint.notch
    end = foot + 1.2 * depth
    figure.bar("wall", cut - 0.2j * depth, 1, joint.length, 0.4 * depth)
    figure.add("member", cut, corner + cut, complex(foot), complex(end), complex(end, depth), 1j * depth)
    figure.rot(0.5j * depth, 1, min(joint.length / 2 + (bearings.site.rot_reach or end), end), depth, loss)
    figure.measure(joint.length + cut - 0.4j * depth, cut - 0.4j * depth)
    figure.measure(complex(end, depth), complex(end), "h")
    if joint.notch:
        figure.measure(cut, 1j * depth, "hef")
        figure.measure(complex(joint.length / 2, depth), complex(corner, depth), "x")
        _screws_across(figure, joint.screws, 0.95 * depth, 0.95 * depth, foot + 0.15 * depth)


def _dowels(figure: Figure, dowels: Groups[Any], losses: tuple[Loss, Loss]) -> None:
    joint, site, (length, breadth) = dowels.joint, dowels.site, dowels.extent
    is_plated, a3 = joint.steel != "none", dowels.spacing("a3")
    angle = 0.0 if is_plated else abs(dowels.angles[0] - dowels.angles[1]) if site.is_bare else site.angle
    along = _direction(angle)
    depth = breadth + 2 * dowels.least["a4"] if site.is_bare else site.own.depth
    reach = length / 2 + max(a3, depth) * 1.3
    if not is_plated:
        other = depth + length * along.imag if site.is_bare else (site.other or site.own).depth
        figure.bar("timber", complex(-1.2 * reach), 1, (2.2 if angle else 2.0) * reach, other)
        figure.rot(complex(-1.2 * reach), 1, 2 * reach, other, losses[1])
    start, span = -along * (length / 2 + a3), length / 2 + a3 + reach + depth * along.imag / 2
    figure.timber("member", start, along, span, depth, losses[0])
    if is_plated:
        look: Look = "plate" if joint.steel == "outer" else "hidden"
        plate = joint.plate_depth or breadth + dowels.size + 3 * dowels.d
        overhang = max(2 * dowels.d, dowels.size, 15)
        figure.bar(look, start - 0.4 * depth, 1, 0.4 * depth + a3 + length + overhang, plate)
    first = -along * complex(length, -breadth) / 2
    for row, place in product(range(joint.rows), range(joint.per_row)):
        centre = first + along * complex(place * dowels.spacing("a1"), -row * dowels.spacing("a2"))
        figure.disc("steel", centre, dowels.d)
        if isinstance(dowels, Connectors):
            figure.disc("hidden", centre, dowels.size)
    if not is_plated:
        beside = (length * along.real + depth / max(along.imag, 0.5)) / 2 + 3 * dowels.d
        _screws_across(figure, joint.screws, 0.48 * other, 0.96 * other, -beside, beside)
    if not site.is_bare:
        figure.measure_depth(start + along * span, along, depth)
    figure.labels.append(_fasteners(dowels))
    edge = start + 0.5j * along * depth
    figure.measure(edge, edge + along * a3, "a3")
    if joint.per_row > 1:
        under = edge + along * complex(a3, -depth)
        figure.measure(under + along * dowels.spacing("a1"), under, "a1")
    if joint.rows > 1:
        low = start - along * complex(0.4 * depth * is_plated, breadth / 2)
        figure.measure(low, low + 1j * along * dowels.spacing("a2"), "a2")
    _through(figure, dowels)


def _fasteners(dowels: Groups[Any]) -> str:
    joint = dowels.joint
    words = f"{capital(_(joint.title))}: {dowels.count} × Ø{dowels.d:g}"
    if isinstance(dowels, NailsOrScrews):
        words += f" × {dowels.joint.length:g}"
    if dowels.crossed < joint.planes:
        words += _(" from each face")
    if isinstance(dowels, Connectors):
        words += f", dc {dowels.size:g}, he {dowels.joint.he:g}"
    if joint.steel != "none" and joint.plate:
        words += _("; plate {plate:g} thick", plate=joint.plate)
    return words


def _through(figure: Figure, dowels: Groups[Any]) -> None:
    """A section along one fastener, on the right of the view."""
    joint = dowels.joint
    timbers: list[tuple[Look, float, str]] = [
        ("member" if at == joint.own else "timber", dowels.drawn_thickness(at), f"t{at + 1}")
        for at in joint.timbers
    ]
    plate: tuple[Look, float, str] = ("steel", joint.plate or 8.0, "")
    plies = {"none": timbers, "outer": [plate, timbers[0]], "central": [timbers[0], plate]}
    outer, inner = plies[joint.steel]
    layers = [outer, inner, outer][: joint.planes + 1]
    across = [point.real for shape in figure.shapes for point in shape.points]
    total, width = sum(layer[1] for layer in layers), max(5 * dowels.d, 1.4 * dowels.size, 40.0)
    left = max(across) + 0.22 * (max(across) - min(across))
    level, planes = total / 2, []
    for index, (look, thickness, symbol) in enumerate(layers):
        figure.bar(look, complex(left, level - thickness / 2), 1, width, thickness)
        if symbol and index < 2:
            figure.measure(complex(left + width, level), complex(left + width, level - thickness), symbol)
        level -= thickness
        planes.append(complex(left + width / 2, level))
    if isinstance(dowels, Connectors):
        for plane, side in product(planes[:-1], (1, -1)):
            ring = plane + side * (dowels.size / 2 - 2) + 1j * dowels.joint.he
            figure.bar("steel", ring, -1j, 2 * dowels.joint.he, 4.0)
    if isinstance(dowels, NailsOrScrews):
        for side in (1, -1)[: 1 + dowels.joint.both_faces]:
            top = complex(left + width / 2 + side * width / 5 * dowels.joint.both_faces, side * total / 2)
            figure.bar("steel", top, -1j * side, dowels.joint.length, dowels.d)
            figure.bar("steel", top, 1j * side, dowels.d / 2, joint.washer or 2 * dowels.d)
        return
    head = 0.7 * dowels.d * (joint.fastener == "bolt")
    figure.bar("steel", complex(left + width / 2, total / 2 + head), -1j, total + 2 * head, dowels.d)
    for side in (1, -1) if head else ():
        figure.bar("steel", complex(left + width / 2, side * total / 2), side * 1j, head, 1.7 * dowels.d)
