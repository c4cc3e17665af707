"""Everything that the drawing shows, and the order in which it is painted."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from gui.document import names_in
from gui.editor.paint import diagrams, frame, joints, results, supports, survey
from gui.editor.paint.legend import Line, paint_legend
from gui.editor.paint.loads import ALL, Choice, Loading, loading_of, paint_loads
from gui.editor.paint.sheet import Sheet, pen
from gui.inspected import UpdatedDecay
from gui.theme import theme
from solver.errors import InputError, Item
from solver.formats import short_figure
from solver.language import N_, _
from solver.probability.estimate import Probability
from solver.project.actions import Action
from solver.project.decay import Zone
from solver.project.defects import Flaw
from solver.project.geometry import STRETCHES
from solver.project.model import Project
from solver.project.timbers import Timber
from solver.questions.over_time.result import Assessment
from solver.structure.actions import all_actions
from solver.structure.at_means.result import FrameResult

if TYPE_CHECKING:
    from solver.questions.code_check.result import CodeCheck

View = Literal["timber", "utilisation", "beta", "n", "v", "m", "deflection", "reactions"]

_TITLES = {
    "n": N_("Axial force N in kN"),
    "v": N_("Shear force V in kN"),
    "m": N_("Moment M in kNm, on the stretched side,"),
    "deflection": N_("Deflected shape"),
    "reactions": N_("Reactions"),
}
_SIGNS = {"n": (N_("tension"), N_("compression")), "v": (N_("positive"), N_("negative"))}
MANY = 40  # timbers
DENSE = 400  # timbers in view, at which loads and names are a blur that takes long to paint
_DIAGRAMS = ("n", "v", "m", "deflection")


@dataclass
class Scene:
    view: View = "timber"
    loads: Choice | None = ALL
    grid: bool = True
    names: bool = True
    dimensions: bool = True
    legend: bool = True
    is_moving: bool = False  # under a drag, when many timbers go without labels, grain, loads and crossings
    year: int = 0
    frame: FrameResult | None = None
    check: "CodeCheck | None" = None
    check_error: str = ""
    assessment: Assessment | None = None
    holds: Callable[[Project], bool] = lambda _project: True  # whether a result of that project is current
    decay: UpdatedDecay = field(default_factory=UpdatedDecay)
    selection: tuple[Item, ...] = ()
    marked: dict[str, tuple[str, ...]] = field(default_factory=dict)  # members, by the reason

    def selected(self, collection: str) -> set[str]:
        return set(names_in(self.selection, collection))

    def stretches(self, project: Project) -> dict[Item, Zone | Flaw]:
        """The selected zones and defects."""
        chosen = ((key, name) for key, name in self.selection if key in STRETCHES)
        return {item: found for item in chosen if (found := getattr(project, item[0]).get(item[1]))}

    def probabilities(self, collection: str) -> dict[str, Probability]:
        """Each member's or joint's annual probability of failure in the year shown."""
        if self.assessment is None or self.year not in self.assessment.years:
            return {}
        return {name: p for (kind, name), p in self.assessment.items(self.year).items() if kind == collection}

    def utilisations(self, collection: str) -> dict[str, float]:
        """Each member's or joint's, by the Eurocode check."""
        highest: dict[str, float] = {}
        for check in self.check.strength if self.check else ():
            if check.item[0] == collection:
                highest[check.name] = max(highest.get(check.name, 0.0), check.utilisation)
        return highest

    @property
    def current_check(self) -> "CodeCheck | None":
        return self.check if self.check and self.holds(self.check.project) else None

    @property
    def has_diagram(self) -> bool:
        """The timbers then fade, and the loads give way."""
        return self.view in _DIAGRAMS and self.frame is not None

    @property
    def shown(self) -> "Assessment | CodeCheck | FrameResult | None":
        """The result that the view paints."""
        if self.view == "beta":
            return self.assessment
        return self.check if self.view == "utilisation" else self.frame

    @property
    def is_stale(self) -> bool:
        return self.shown is not None and not self.holds(self.shown.project)


def paint_scene(sheet: Sheet, scene: Scene) -> None:
    stale, loading = scene.is_stale, _loading(sheet.project, scene)
    timbers, tags = frame.visible_timbers(sheet), _tags(scene, stale)
    sheet.has_labels = not scene.is_moving or len(timbers) <= MANY
    if is_dense := len(timbers) > DENSE:
        loading = Loading(caption=_("Zoom in to see the loads and the names"))
    if sheet.project.backdrop:
        sheet.painter.setTransform(sheet.viewport.transform())
        frame.paint_backdrop(sheet.painter, sheet.project.backdrop)
        sheet.painter.resetTransform()
    elif scene.grid:
        frame.paint_grid(sheet)
    _paint_timbers(sheet, scene, timbers, tags)
    supports.paint_supports(sheet, scene.selected("supports"))
    if scene.legend:
        paint_legend(sheet, _legend(scene, stale, loading.caption))
    sheet.keep_timbers_clear()
    pins = survey.heads(sheet.layout, sheet.viewport) if scene.names else []
    for _pin, _point, head in pins:
        sheet.keep_clear(head)  # before any label is booked that could cover it
    results.label_tags(sheet, timbers, tags)
    if sheet.project.joints:
        joints.paint_joints(sheet, scene.selected("joints"), _tags(scene, stale, "joints"))
    if sheet.has_labels:
        paint_loads(sheet, loading)
    if scene.frame is not None:
        _paint_results(sheet, scene.view, scene.frame, stale)
    if not is_dense:
        frame.paint_ends(sheet, timbers)
    if sheet.has_labels:
        frame.paint_crossings(sheet)
    survey.paint_pins(sheet, pins)
    if scene.dimensions and scene.view != "reactions":
        deepest = max((timber.half for timber in timbers), default=0.0)
        supports.paint_dimensions(sheet, deepest * sheet.scale + supports.HEIGHT + 14)
    if scene.names and scene.view in ("timber", "utilisation", "beta", "deflection"):
        survey.paint_movements(sheet, check.shape if (check := scene.current_check) else ())
    if scene.names and sheet.has_labels and not is_dense and scene.view not in _DIAGRAMS:
        survey.label_faults(sheet, scene.decay, scene.year)
        frame.label_names(sheet, timbers)
    _paint_selection(sheet, scene)
    sheet.write_labels()


def _paint_timbers(sheet: Sheet, scene: Scene, timbers: list[Timber], tags: dict[str, results.Tag]) -> None:
    sheet.painter.setOpacity(0.4 if scene.has_diagram else 1.0)
    for timber in timbers:
        frame.paint_timber(sheet, timber, tags[timber.name].colour if timber.name in tags else None)
    for name, zone in sheet.project.decay.items():
        timber = sheet.layout.timbers[zone.member]
        survey.paint_zone(sheet, timber, scene.decay.zone(sheet.project, name), scene.year)
    survey.paint_defects(sheet)
    sheet.painter.setOpacity(1.0)
    for index, members in enumerate(scene.marked.values()):
        frame.paint_outlines(sheet, members, theme.series(3 + index), 0.25)


def _paint_results(sheet: Sheet, view: View, result: FrameResult, stale: bool) -> None:
    if view in ("n", "v", "m"):
        diagrams.paint_diagrams(sheet, result, view, stale)
    elif view == "deflection":
        diagrams.paint_deflection(sheet, result, stale)
    elif view == "reactions":
        results.paint_reactions(sheet, result, stale)


def _paint_selection(sheet: Sheet, scene: Scene) -> None:
    sections, materials = scene.selected("sections"), scene.selected("materials")
    users = [n for n, m in sheet.project.members.items() if m.section in sections or m.material in materials]
    frame.paint_outlines(sheet, users, theme.colour("accent", 0.5), 0.08)
    frame.paint_outlines(sheet, scene.selected("members"), theme.colour("accent"), 0.15)
    survey.paint_handles(sheet, scene.stretches(sheet.project).values())
    sheet.use(pen("base", 1.5), "accent")
    for node in (scene.selected("nodes") | scene.selected("movements")) & sheet.project.nodes.keys():
        sheet.circle(sheet.node(node), 5.5)


def _loading(project: Project, scene: Scene) -> Loading:
    if scene.loads is None or scene.has_diagram:
        return Loading()
    actions, choice = actions_of(project), scene.loads
    selected = scene.selected("actions") & actions.keys()
    if choice == ALL and len(selected) == 1:
        name = selected.pop()
        choice = name, next(iter(actions[name].alternatives()))
    return loading_of(actions, choice, scene.year)


def actions_of(project: Project) -> dict[str, Action]:
    """A roof that cannot give its loads yet is in the list of problems; the typed loads still show."""
    try:
        return all_actions(project)
    except InputError:
        return project.actions


def _tags(scene: Scene, stale: bool, collection: str = "members") -> dict[str, results.Tag]:
    if scene.view == "utilisation":
        return results.utilisation_tags(scene.utilisations(collection), stale)
    if scene.view == "beta" and scene.assessment is not None:
        return results.beta_tags(scene.probabilities(collection), scene.assessment.target, stale)
    return {}


def _legend(scene: Scene, stale: bool, caption: str) -> list[Line]:
    lines = {"beta": _beta_key, "utilisation": _check_key}.get(scene.view, _frame_key)(scene)
    if stale and lines:
        lines = [Line(_("{what}: out of date", what=lines[0].text.partition(":")[0]), "stale")]
    lines += [Line(swatches=((theme.series(3 + i), reason),)) for i, reason in enumerate(scene.marked)]
    return lines + ([Line(caption)] if caption else [])


def _beta_key(scene: Scene) -> list[Line]:
    if scene.assessment is None or scene.year not in scene.assessment.years:
        return [Line(_("Run the assessment to see each member's β in this year"))]
    target = scene.assessment.target
    steps = [(theme.beta(target + above, target), f"{target + above:.1f}") for above in (2.5, 1.5, 0.7, 0)]
    title = _("Annual β of each member, year {year}", year=scene.year)
    title += _(", with the credit for having stood") if scene.assessment.uncredited else ""
    return [
        Line(title if scene.assessment.finished else _("{title} (provisional)", title=title), "text"),
        Line(swatches=(*steps, (theme.beta(target - 0.3, target), _("below target")))),
    ]


def _check_key(scene: Scene) -> list[Line]:
    if scene.check is None:
        is_refused = scene.check_error and scene.frame is not None
        return [Line(_("No Eurocode check: {why}", why=scene.check_error), "warning")] if is_refused else []
    steps = [(theme.utilisation(value), f"{value:g}") for value in (0, 0.35, 0.7, 1)]
    title = _("Eurocode utilisation, year {year}: the worst combination for each", year=scene.check.year)
    return [Line(title, "text"), Line(swatches=(*steps, (theme.utilisation(1.1), _("over 1: fails"))))]


def _frame_key(scene: Scene) -> list[Line]:
    if scene.frame is None or scene.view == "timber":
        return []
    title = _("{what} at mean values, year {year}", what=_(_TITLES[scene.view]), year=scene.frame.year)
    lines = [Line(title, "text"), Line(scene.frame.loading)]
    if signs := _SIGNS.get(scene.view):
        swatches = tuple((diagrams.sign_colour(sign), _(signs[sign < 0])) for sign in (1, -1))
        lines.append(Line(swatches=swatches))
    elif scene.view == "deflection":
        largest = short_figure(diagrams.largest_displacement(scene.frame))
        lines.append(Line(_("Exaggerated; largest {size} mm", size=largest)))
    return lines
