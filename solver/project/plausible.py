"""Slips of the hand: numbers that are valid, yet more likely mistyped than meant.

`slips_in` holds every number of any model against its range, for forms, tables and files alike.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, wraps
from itertools import pairwise
from statistics import NormalDist
from typing import Any, TypeVar, cast

from solver.errors import Item, KingpostError, Notice
from solver.language import _, capital, joined
from solver.project.actions import Action, LineLoad, Load
from solver.project.fields import Model, described, entries
from solver.project.job import AdoptedCalibration, AdoptedSample
from solver.project.messages import item_at, place, together
from solver.project.model import Project
from solver.project.quantity import Uncertain, mean_of
from solver.project.ranges import BETA, BY_UNIT, YEAR, Range, range_of
from solver.project.references import Path
from solver.project.settings import Timeline

_SCALE = "scale"  # the cause of slips whose text stands by itself
_LONGEST_PIECE = 60.0  # m between two nodes
_SMALLEST_TRUSS = 0.2  # m
_THINNEST_TIMBER = 40.0  # mm, its larger side
_OLDEST_ROOF = 1200  # years
_ENDINGS = {"stop": "start", "until": "since"}  # years that may lie beyond the timeline, and what they end

Question = TypeVar("Question", bound=Callable[..., Any])


@dataclass(frozen=True)
class Slip:
    """`text` reads on from the field's name. Slips with the same `cause` make one warning."""

    path: Path
    text: str
    cause: str
    items: tuple[Item, ...] = ()  # where the path does not lead to them


def slips_in(model: Model, timeline: Timeline | None = None) -> list[Slip]:
    """The years of a part of a project are held against its `timeline`, where that is given."""
    return list(_within(model, (), model.timeline if isinstance(model, Project) else timeline))


def slip_notices(model: Model) -> list[Notice]:
    """One warning for each probable cause."""
    by_cause = defaultdict[str, list[Slip]](list)
    for slip in slips_in(model):
        by_cause[slip.cause].append(slip)
    groups = by_cause.values()
    return [together(list(map(_notice, slips)), [place(slip.path) for slip in slips]) for slips in groups]


def slips_first(model: Model, notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """The notices of a result, behind the slips that may have caused them."""
    return tuple(dict.fromkeys([*slip_notices(model), *notices]))


def is_to_scale(project: Project) -> bool:
    """If it is not, whatever else is said of its lengths is a symptom."""
    return not any(_scale(project))


def _notice(slip: Slip) -> Notice:
    message = f"{place(slip.path)}: {slip.text}" if slip.cause != _SCALE else slip.text
    item = item_at(slip.path)
    if item and getattr(Project.model_fields.get(item[0]), "default", None) != {}:  # it holds no named items
        item = (item[0], "")
    return Notice("warning", capital(message), slip.items or ((item,) if item else ()))


def _within(value: Any, path: Path, timeline: Timeline | None) -> Iterator[Slip]:
    if isinstance(value, AdoptedSample | AdoptedCalibration):  # a record, and no input
        return
    for step, entry in entries(value):
        if isinstance(entry, Model | dict | tuple):
            yield from _within(entry, (*path, step), timeline)
    if isinstance(value, Model) and not isinstance(value, Uncertain):
        found = list(_of_fields(value, path, timeline))
        if isinstance(value, Project):
            yield from _scale(value)
            yield from _thin_timbers(value, {slip.path[:2] for slip in found})
        yield from found
        if isinstance(value, Action):
            yield from _upward_weights(value, path)
            yield from () if found else _excessive_products(value, path)


def _of_fields(model: Model, path: Path, timeline: Timeline | None) -> Iterator[Slip]:
    for name, key, unit, known in _fields(type(model)):
        content = getattr(model, name)
        if content is None or isinstance(content, str | bool) or (name, path) == ("nodes", ()):
            continue
        here = (*path, key)
        if known is YEAR and isinstance(content, int):
            yield from _of_year(model, name, here, timeline)
        elif known:
            limits = known(model) if callable(known) else known
            for where, quantity in _quantities(content, here):
                yield from _of_quantity(quantity, where, unit if " or " not in unit else "", limits)
        yield from _within(content, here, timeline)


@cache
def _fields(model: type[Model]) -> list[tuple[str, str, str, Range | Callable[[Any], Range] | None]]:
    return [(name, key, s.unit, range_of(model, name, s.unit)) for name, key, s in described(model)]


def _quantities(content: Any, path: Path) -> Iterator[tuple[Path, float | Uncertain]]:
    if isinstance(content, int | float | Uncertain):
        yield path, content
    for step, entry in entries(content):
        yield from _quantities(entry, (*path, step))


def _of_quantity(quantity: float | Uncertain, path: Path, unit: str, limits: Range) -> Iterator[Slip]:
    mean = mean_of(quantity) if isinstance(quantity, Uncertain) else quantity
    if limits is BETA:
        yield from _of_beta(mean, path)
    elif mean not in limits:
        yield _out_of_range(mean, path, "" if unit.startswith("×") else unit, limits)
    elif not isinstance(quantity, Uncertain):
        return
    elif (cov := quantity.cov or 0) > limits.cov:
        remedy = _("For {cov:g} %, give {share:g}.", cov=cov, share=cov / 100) if cov >= 1 else _("Check it.")
        text = _("a CoV of {cov:g} is {percent:g} %.", cov=cov, percent=100 * cov)
        yield Slip(path, joined(text, remedy), "CoV")
    elif limits.cov < 1 and (quantity.sd or 0) > limits.cov * abs(mean) > 0:
        text = _("a standard deviation of {sd:g} is large for a mean of {mean:g}. Check its unit.")
        yield Slip(path, text.format(sd=quantity.sd, mean=mean), "sd")


def _out_of_range(value: float, path: Path, unit: str, limits: Range) -> Slip:
    def amount(number: float) -> str:
        return f"{number:.6g} {_(unit)}".strip()

    if abs(value) > limits.high:
        bound = _("above {limit}", limit=amount(limits.high))
    else:
        bound = _("below {limit}", limit=amount(limits.low))
    text = _("{value} is unlikely ({bound}).")
    if limits.of:
        text = _("{value} is unlikely for {kind} ({bound}).")
    opening = text.format(value=amount(value), kind=_(limits.of), bound=bound)
    for typed, factor in limits.mistakes.items():
        if (meant := float(f"{value * factor:.4g}")) in limits:
            remedy = _("If it is in {unit}, give {meant:g}.", unit=_(typed), meant=meant)
            return Slip(path, joined(opening, remedy), f"{typed} for {unit}")
    return Slip(path, joined(opening, _(limits.remedy)), f"{path[-1]} {bound}")


def _of_beta(beta: float, path: Path) -> Iterator[Slip]:
    if 0 < beta < 0.5:
        meant = -NormalDist().inv_cdf(beta)
        text = _("{beta:g} looks like a probability, not a β. For that chance, give {meant:.2f}.")
        yield Slip(path, text.format(beta=beta, meant=meant), "β")
    elif not BETA.low <= beta <= BETA.high:
        text = _("a β of {beta:g} is unlikely: targets lie between about 1.5 and 5.2.")
        yield Slip(path, text.format(beta=beta), "β range")


def _of_year(model: Model, name: str, path: Path, timeline: Timeline | None) -> Iterator[Slip]:
    year = getattr(model, name)
    if isinstance(model, Timeline):
        if name == "built" and (age := model.assessed - year) > _OLDEST_ROOF:
            text = _("{year} makes the roof {age} years old. Give a year, not an age.")
            yield Slip(path, text.format(year=year, age=age), "age")
    elif timeline and year < timeline.built:
        text = _("{year} is before the roof was built in {built}. Count both in the same calendar.")
        yield Slip(path, text.format(year=year, built=timeline.built), "before")
    elif name in _ENDINGS:
        if (first := getattr(model, _ENDINGS[name], None)) is not None and year < first:
            text = _("{year} comes before its {key} in {first}. Check both years.")
            yield Slip(path, text.format(year=year, key=_ENDINGS[name], first=first), "order")
    elif timeline and year > timeline.until:
        text = _("{year} is after the timeline ends in {until}, so it never counts. Check the year.")
        yield Slip(path, text.format(year=year, until=timeline.until), "after")


def _scale(project: Project) -> Iterator[Slip]:
    pieces = {
        pair: math.dist(*(project.nodes[node] for node in pair))
        for member in project.members.values()
        for pair in pairwise(member.nodes)
    }
    if not pieces:
        return
    used = dict.fromkeys(node for pair in pieces for node in pair)
    size = max(max(axis) - min(axis) for axis in zip(*(project.nodes[node] for node in used), strict=True))
    near = {node for pair, length in pieces.items() if length <= _LONGEST_PIECE for node in pair}
    far = [node for node in used if node not in near]
    if 2 * len(far) > len(used) or size < _SMALLEST_TRUSS:
        remedies = (
            _(": if they are in {unit}, divide them by {divisor:g}", unit=_(typed), divisor=1 / factor)
            for typed, factor in BY_UNIT["m"].mistakes.items()
            if 2 <= size * factor <= _LONGEST_PIECE
        )
        text = _("the truss is {size:.6g} m across, which is unlikely. Coordinates are in m{remedy}.")
        items = tuple(("nodes", node) for node in used)
        yield Slip(("nodes",), text.format(size=size, remedy=next(remedies, "")), _SCALE, items)
    elif (longest := max(pieces.values())) > _LONGEST_PIECE:
        for node in far or list(next(pair for pair, length in pieces.items() if length == longest)):
            reach = max((length for pair, length in pieces.items() if node in pair), default=longest)
            text = _("node '{node}' lies {reach:.6g} m from the next on its member. Coordinates are in m.")
            yield Slip(("nodes", node), text.format(node=node, reach=reach), _SCALE)


def _thin_timbers(project: Project, doubted: set[Path]) -> Iterator[Slip]:
    """A section of 12 × 18 is right for an iron strap, but not for a timber."""
    timbers = (
        member.section
        for member in project.members.values()
        if member.material and project.materials[member.material].product != "steel"
    )
    for name in filter(None, dict.fromkeys(timbers)):
        width, depth = project.sections[name].mean_size
        if max(width, depth) < _THINNEST_TIMBER and ("sections", name) not in doubted:
            text = _("{size} mm is unlikely for a timber. If it is in cm, give {meant}.")
            size, meant = (f"{factor * width:g} × {factor * depth:g}" for factor in (1, 10))
            yield Slip(("sections", name), text.format(size=size, meant=meant), "cm for mm")


def _upward_weights(action: Action, path: Path) -> Iterator[Slip]:
    """One load may take away part of another, as for snow on one side, so it is their sum that counts."""
    if action.kind == "wind":
        return
    value, found = mean_of(action.value), dict[Path, Slip]()
    what = {"snow": _("snow"), "permanent": _("a weight")}.get(action.kind, _("an imposed load"))
    common = [((*path, "loads", index), load) for index, load in enumerate(action.loads)]
    for name, own in (action.arrangements or {"": ()}).items():
        loads = common + [((*path, "arrangements", name, index), load) for index, load in enumerate(own)]
        sums = defaultdict[tuple[Any, ...], float](float)
        for _where, load in loads:
            sums[_loaded_item(load)] += value * _downwards(load)
        for where, load in loads:
            if sums[_loaded_item(load)] < -1e-9 and value * _downwards(load) < 0:
                if value < 0:
                    where, rule = (*path, "value"), _("the value is positive")
                elif isinstance(load, LineLoad):
                    where, rule = (*where, "q"), _("q is positive")
                else:
                    where, rule = (*where, "fy"), _("fy is negative")
                text = _("it points upwards, which {what} does not. Check the sign: {rule} for a weight.")
                found[where] = Slip(where, text.format(what=what, rule=rule), "upwards")
    yield from found.values()


def _loaded_item(load: Any) -> tuple[Any, ...]:
    return type(load), getattr(load, "member", None) or load.node


def _downwards(load: Load) -> float:
    """A force that is mainly sideways, such as a thrust, is no weight."""
    if isinstance(load, LineLoad):
        return sum(load.sizes) / 2
    return -load.fy if abs(load.fy) > abs(load.fx) else 0.0


def _excessive_products(action: Action, path: Path) -> Iterator[Slip]:
    """The value and the loads may each be plausible, and their product not."""
    value = mean_of(action.value)
    for load in action.all_loads():
        size = abs(value * (load.peak if isinstance(load, LineLoad) else math.hypot(load.fx, load.fy)))
        unit = "kN/m" if isinstance(load, LineLoad) else "kN"
        if size > BY_UNIT[unit].high:
            text = _("{value:g} times its loads gives {size:.6g} {unit}, which is unlikely.")
            text = joined(text, _("It is a factor: 1 leaves them as they are."))
            yield Slip((*path, "value"), text.format(value=value, size=size, unit=unit), "product")
            return


def explained(question: Question) -> Question:
    """Its refusals name any slip first. It takes a project, and returns a result or a stream of them."""

    def stream(project: Project, results: Iterator[Any]) -> Iterator[Any]:
        with _refusing_with_slips(project):
            yield from results

    @wraps(question)
    def asked(project: Project, *arguments: Any, **options: Any) -> Any:
        with _refusing_with_slips(project):
            answer = question(project, *arguments, **options)
        return stream(project, answer) if isinstance(answer, Iterator) else answer

    return cast(Question, asked)


@contextmanager
def _refusing_with_slips(project: Project) -> Iterator[None]:
    try:
        yield
    except KingpostError as error:
        error.args = ("\n".join([*(slip.message for slip in slip_notices(project)), str(error)]),)
        raise
