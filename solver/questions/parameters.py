"""The inputs of a project that can be varied one at a time: means, CoVs and plain numbers."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from operator import getitem
from typing import Any, Literal

from solver.errors import InputError, Item
from solver.language import N_, _, capital, suggestion
from solver.project.by_part import HOLDERS
from solver.project.decay import Progress, Zone
from solver.project.each_truss import truss_project
from solver.project.fields import Model, about
from solver.project.materials import REFERENCE_PROPERTIES, Material
from solver.project.messages import parse, singular
from solver.project.model import Project
from solver.project.quantity import Uncertain, distribution_of
from solver.project.quantity_edits import with_mean, with_parts, with_scatter
from solver.structure.ties import FaceKey, decay_ties

Aspect = Literal["mean", "cov", "sd", "number"]
Path = tuple[str | int, ...]
Quantity = float | Uncertain

_COLLECTIONS = ("decay", "materials", "sections", "actions", "joints", "members", "supports")
_ASPECT_WORDS = {"mean": N_("mean"), "cov": N_("CoV"), "sd": N_("standard deviation")}
_ROOF_LOADS = ("covering", "ground_snow", "wind_speed", "ceiling", "attic", "upkeep")


@dataclass(frozen=True)
class Parameter:
    """`key` is its path in the project file. Several `parts`, such as all rates of a zone, move together."""

    key: str
    label: str
    unit: str
    value: float
    item: Item
    aspect: Aspect
    parts: tuple[tuple[Path, Quantity], ...]
    is_smooth: bool = True  # a small change leaves the mesh and the load cases as they are
    is_whole: bool = False
    is_common: bool = False  # a new value replaces each part's own, instead of scaling it

    def with_value(self, project: Project, value: float) -> Project:
        """The project with this input at `value`, in its `unit`."""
        if not math.isfinite(value) or (self.is_whole and value != round(value)):
            wanted = _("a whole number") if self.is_whole else _("a number")
            message = _("{label} cannot be {value:g}: give {wanted}")
            raise InputError(message.format(label=self.label, value=value, wanted=wanted))
        if self.is_common or (len(self.parts) == 1 and self.unit != "×"):
            return self._with(project, [value] * len(self.parts))
        return self.scaled(project, value / self.value)

    def scaled(self, project: Project, factor: float) -> Project:
        """The project with each part of this input times `factor`."""
        return self._with(project, [factor * _size(quantity, self.aspect) for _path, quantity in self.parts])

    def _with(self, project: Project, sizes: list[float]) -> Project:
        data: Any = project.model_dump(mode="json")
        for (path, quantity), size in zip(self.parts, sizes, strict=True):
            holder = reduce(getitem, path[:-1], data)
            holder[path[-1]] = round(size) if self.is_whole else _resized(quantity, self.aspect, float(size))
            if "decay" in path[:3:2] and path[-1] == "rate":
                holder["leicester"] = None
        return parse(Project, data)


def parameters(project: Project) -> dict[str, Parameter]:
    """By key, those that are most often in doubt first."""
    found = _of_items(project, (), decay_ties(project).sources, bool(project.trusses))
    for name, truss in project.trusses.items():
        with suppress(InputError):  # the analysis says what is wrong with it
            ties = decay_ties(truss_project(project, name)).sources.items()
            sources = {face: to for face, to in ties if face[0] in truss.decay and to in truss.decay}
            found += _of_items(truss, ("trusses", name), sources)
    for key in HOLDERS[1:]:
        for name, beam in getattr(project, key).items():
            found += _of_items(beam, (key, name), {})
            found += _ItemInputs.of(key, name).within(beam.model_copy(update={"decay": {}}), (key, name))
    for key in (N_("roof"), N_("analysis"), *([N_("ridge")] if project.trusses else [])):
        if (model := getattr(project, key)) is not None:
            found += _ItemInputs((key, ""), _(key).capitalize()).within(model, (key,))
    places: dict[Path, Any] = {("trusses", name): truss for name, truss in project.trusses.items()}
    for place, holder in [((), project), *places.items()]:
        for key in ("inspections", "measurements"):
            for index, reading in enumerate(getattr(holder, key)):
                title = "".join(f"{name}: " for name in place[1:]) + f"{capital(_(key[:-1]))} {index + 1}"
                found += _ItemInputs((key, ""), title).within(reading, (*place, key, index))
    if project.timeline is not None:
        owner = _ItemInputs(("timeline", ""), _("Timeline"))
        found.append(owner.number(project.timeline.built, ("timeline", "built"), (_("built"),), "year"))
    for name, point in project.nodes.items():
        for axis, word in enumerate("xy"):
            number = _ItemInputs.of("nodes", name).number(point[axis], ("nodes", name, axis), (word,), "m")
            found.append(replace(number, key=f"nodes/{name}/{word}"))
    for name, truss in project.trusses.items():
        owner = _ItemInputs(("trusses", name), _("Truss ‘{name}’", name=name))
        found.append(owner.number(truss.at, ("trusses", name, "at"), (_("along the ridge"),), "m"))
    idle = "analysis/target", *["roof/spacing"] * (len(project.trusses) > 1)  # their places give that
    return {one.key: one for one in found if one.key not in idle}


def _of_items(
    holder: Any, place: Path, sources: dict[FaceKey, str], is_typical: bool = False
) -> list[Parameter]:
    """Of the project, or of the truss or purlin at that `place` in it."""
    found: list[Parameter] = []
    for collection in _COLLECTIONS:
        for key, model in getattr(holder, collection, {}).items():
            name, path = "/".join(map(str, (*place[1:], key))), (*place, collection, key)
            owner = _ItemInputs.of(collection, name)
            if is_typical and collection not in ("materials", "sections", "actions"):
                owner = replace(owner, title=_("{item} of the typical truss", item=owner.title))
            own = [*_of_zone(owner, model, path)] if isinstance(model, Zone) else []
            own += owner.within(model, path) if model else ()
            found += (_along_its_face(one, sources, place) if sources else one for one in own)
    return found


def parameter(project: Project, key: str) -> Parameter:
    """The input of that `key`, which is one of `parameters(project)`."""
    known = parameters(project)
    if key not in known:
        message = _("the project has no input '{key}'{hint}: `kingpost sweep PROJECT` lists them")
        raise InputError(message.format(key=key, hint=suggestion(key, known)))
    return known[key]


@dataclass(frozen=True)
class _ItemInputs:
    item: Item
    title: str

    @classmethod
    def of(cls, collection: str, name: str) -> "_ItemInputs":
        return cls((collection, name), f"{capital(_(singular(collection)))} ‘{name}’")

    def within(self, model: Model, path: Path, words: tuple[str, ...] = ()) -> Iterator[Parameter]:
        implied = _implied(model)
        for name, field in type(model).model_fields.items():
            info, value = about(field), implied.get(name, getattr(model, name))
            label = _(info.label) if info else name
            label = label if label.startswith("CoV") else label[:1].lower() + label[1:]
            place, unit = (*path, field.alias or name), info.unit if info else ""
            if isinstance(value, float | Uncertain) and "Uncertain" in repr(field.annotation):
                yield from self.quantity(place, (*words, label), unit, ((place, value),))
            else:
                is_branch = name in ("faces", "ends", "springs")  # whose entries name themselves
                yield from self._any(value, place, words if is_branch else (*words, label), unit)

    def _any(self, value: Any, path: Path, words: tuple[str, ...], unit: str) -> Iterator[Parameter]:
        if isinstance(value, Model):
            yield from self.within(value, path, words)
        elif isinstance(value, dict):
            for key, entry in value.items():
                word = _(key) if path[-1] == "faces" else key  # other keys are the user's names
                yield from self._any(entry, (*path, key), (*words, word), unit)
        elif isinstance(value, tuple):
            for index, entry in enumerate(value):
                word = _("no. {number}", number=index + 1)
                yield from self._any(entry, (*path, index), (*words, word), unit)
        elif isinstance(value, float | int) and not isinstance(value, bool):
            yield self.number(value, path, words, unit)

    def number(self, value: float, path: Path, words: tuple[str, ...], unit: str) -> Parameter:
        is_load = path[0] == "roof" and (path[1] in _ROOF_LOADS or str(path[1]).endswith("_cov"))
        return Parameter(
            key="/".join(map(str, path)),
            label=f"{self.title}: {' '.join(words)}",
            unit=unit,
            value=value,
            item=self.item,
            aspect="number",
            parts=((path, value),),
            is_smooth=is_load or path == ("analysis", "kmod"),
            is_whole=isinstance(value, int),
        )

    def quantity(
        self, path: Path, words: tuple[str, ...], unit: str, parts: tuple[tuple[Path, Quantity], ...]
    ) -> Iterator[Parameter]:
        first = parts[0][1]
        is_random = isinstance(first, Uncertain) and first.dist != "fixed"
        for aspect in _aspects(first):
            label = f"{self.title}: {' '.join(words)}" + (
                f", {_(_ASPECT_WORDS[aspect])}" if is_random else ""
            )
            key, own_unit = "/".join(map(str, (*path, aspect))), "" if aspect == "cov" else unit
            yield Parameter(key, label, own_unit, _size(first, aspect), self.item, aspect, parts)


def _of_zone(owner: _ItemInputs, zone: Zone, place: Path) -> Iterator[Parameter]:
    """All its rates together: a factor on their means, and one CoV for them all."""
    fronts: dict[Path, Progress | None] = {("faces", side): face for side, face in zone.faces.items()}
    rates = tuple(
        ((*place, *path, "rate"), front.effective_rate)
        for path, front in (fronts | {("core",): zone.core}).items()
        if front is not None and front.effective_rate
    )
    key, label = "/".join(map(str, (*place, "rates"))), _("{zone}: all rates", zone=owner.title)
    if random := tuple(part for part in rates if "cov" in _aspects(part[1])):
        cov = sum(_size(rate, "cov") for _path, rate in random) / len(random)
        yield Parameter(
            f"{key}/cov", f"{label}, {_('CoV')}", "", cov, owner.item, "cov", random, is_common=True
        )
    if rates:
        label = _("{rates}, factor on the means", rates=label)
        yield Parameter(f"{key}/factor", label, "×", 1.0, owner.item, "mean", rates)


def _along_its_face(one: Parameter, sources: dict[FaceKey, str], place: Path) -> Parameter:
    """A face that goes on through several zones changes in all of them, and so stays one face.

    `sources` gives, by (zone, side), the zone whose variables that face shares.
    """
    if one.item[0] != "decay" or one.aspect == "number":
        return one
    parts = []
    for path, quantity in one.parts:
        owner, (_key, name, *rest) = str(path[-2]), path[len(place) :]
        source = sources.get((str(name), owner), str(name))
        others = (zone for (zone, side), to in sources.items() if (side, to) == (owner, source))
        parts += [((*place, "decay", zone, *rest), quantity) for zone in (source, *others)]
    is_single = len(one.parts) == 1 and one.unit != "×"
    return replace(one, parts=tuple(parts), is_common=one.is_common or is_single)


def _implied(model: Model) -> dict[str, Quantity]:
    """The quantities that the analysis uses although the file leaves them out."""
    if isinstance(model, Material):
        properties = model.properties()
        return {name: properties[name] for name in REFERENCE_PROPERTIES}
    if isinstance(model, Progress) and model.effective_rate:
        return {"rate": model.effective_rate, "lag": model.effective_lag}
    return {}


def _aspects(quantity: Quantity) -> tuple[Aspect, ...]:
    if not isinstance(quantity, Uncertain) or quantity.dist in ("fixed", "exponential"):
        return ("mean",)
    return "mean", "cov" if distribution_of(quantity).mean else "sd"


def _size(quantity: Quantity, aspect: Aspect) -> float:
    law = distribution_of(quantity)
    return law.cov if aspect == "cov" else law.sd if aspect == "sd" else law.mean


def _resized(quantity: Quantity, aspect: Aspect, size: float) -> Any:
    if not isinstance(quantity, Uncertain):
        return size
    given, mean = quantity.as_json(), distribution_of(quantity).mean
    if aspect == "mean":
        return with_mean(given, size) if size or quantity.cov is None else 0.0
    if quantity.dist != "uniform":
        return with_scatter(given, aspect, size)
    half = math.sqrt(3) * size * (abs(mean) if aspect == "cov" else 1.0)
    return with_parts(given, min=mean - half, max=mean + half) if half else mean
