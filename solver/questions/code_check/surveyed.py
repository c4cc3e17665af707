"""What a taper, defects and the second order add to a member's written check."""

from collections import Counter, defaultdict

from solver.language import N_, _
from solver.project import defects as kinds
from solver.project.geometry import size_at
from solver.project.model import Project
from solver.questions.code_check.calculation import Step
from solver.structure.bowing import buckling_curve, missing_bow
from solver.structure.joints.places import is_steel
from solver.structure.mesh import Segment

_SHARES = {"ft,0": N_("tension"), "fc,0": N_("compression"), "fm": N_("bending"), "fv": N_("shear")}


class Surveyed:
    """Of one place, `position` m along the `segment`'s member. All three go by a step's symbol."""

    def __init__(self, project: Project, segment: Segment, position: float) -> None:
        self.before: dict[str, list[Step]] = defaultdict(list)  # the steps that lead up to it
        self.origins: dict[str, str] = {}  # in place of its usual one
        self.factors: dict[str, list[Step]] = defaultdict(list)  # on a strength
        self._profile, self._counts = segment.profile, Counter[str]()
        member = project.members[segment.member]
        if member.stations or segment.defects:
            origin = (
                _("as measured, straight between its stations") if member.stations else _("of the section")
            )
            sizes = zip(("b0", "h0"), size_at(project, segment.member, position), strict=True)
            self.before["b"] = [Step(symbol, size, "mm", origin) for symbol, size in sizes]
            self.origins |= {"b": _("b0 less rot, notches and rust"), "h": _("h0 less rot, notches and rust")}
        for name in segment.defects:
            self._add(f"‘{name}’", project.defects[name])
        self._net_section()
        if project.analysis.second_order:
            self._second_order(project, segment.member)

    def _add(self, name: str, defect: kinds.AnyDefect) -> None:
        match defect:
            case kinds.Wane():
                corners = ", ".join(map(_, defect.corners))
                self._size(
                    "w", defect.size, _("wane {name}: w²/2 is gone at {corners}", name=name, corners=corners)
                )
            case kinds.Mortise():
                depth = _("{depth:g} mm deep", depth=defect.depth) if defect.depth else _("right through")
                origin = _(
                    "mortise {name}: {depth} from the {face}", name=name, depth=depth, face=_(defect.face)
                )
                self._size("m", defect.width, origin)
                if defect.offset:
                    self._size("em", defect.offset, _("its distance from the axis"))
            case kinds.Fissure() if defect.level not in self._profile.splits:
                self._size("c", defect.front + defect.back, _("fissure {name}: both depths", name=name))
            case kinds.Notch():
                self._size("n", defect.depth, _("notch {name} in the {face}", name=name, face=_(defect.face)))
            case kinds.Rust():
                self._size("r", defect.loss, _("rust {name}, from each face", name=name))
            case kinds.Scarf():
                for (strength, way), share in zip(_SHARES.items(), self._profile.scarf, strict=True):
                    source = _("from tests") if way == "bending" else _("assumed")
                    source = _("as typed") if getattr(defect, way) else source
                    origin = _("scarf {name} in {way}, {source}", name=name, way=_(way), source=source)
                    self.factors[strength] = [Step(f"ks,{strength[1]}", share, "", origin)]

    def _size(self, symbol: str, size: float, origin: str) -> None:
        self._counts[symbol] += 1
        number = self._counts[symbol]
        self.before["b"].append(Step(f"{symbol}{number}" if number > 1 else symbol, size, "mm", origin))

    def _net_section(self) -> None:
        profile, shear = self._profile, "b·h/1.5"
        if any(profile.wane) or profile.slots:
            self.origins["A"] = _("b·h less wane, mortises and any hollow")
            self.origins["Wy"] = self.origins["Wz"] = _(
                "I of the net section over its distance to the far face"
            )
            lesser = _("the lesser of (b − m)·h and the net area, over 1.5")
            shear = lesser if profile.slot_width else _("net area/1.5")
        if profile.cracks:
            share = "(b − m − c)/({:g}·(b − m))" if profile.slot_width else "(b − c)/({:g}·b)"
            shear += _("; times {share} if that is below 1", share=share.format(profile.kcr))
        if profile.splits:
            shares = ", ".join(f"{part:.3g}" for part in profile.parts)
            parts = _("where the parts have {shares} of the depth", shares=shares)
            self.before["Wy"] = [Step("ksplit", profile.split[1], "", f"Σa³/max a, {parts}")]
            self.before["Av"] = [Step("ksplit,v", profile.split[2], "", f"Σa³/(max a)², {parts}")]
            self.origins["Wy"] = _("ksplit times that of the unsplit section")
            shear += _("; times ksplit,v")
        if profile.scarf[2] < 1:
            reduced = _("√(I/A), with I weighted over that length, and {share:.2f}·I in the scarf")
            self.origins["iy"] = self.origins["iz"] = reduced.format(share=profile.stiffness[1])
        if profile.is_cut:
            self.origins["Av"] = shear
        for primes, notch in enumerate(profile.notches):
            origin = _("kn·(1 + 1.1·i^1.5/√h)/(√h·(√(α·(1 − α)) + 0.8·x/h·√(1/α − α²))) ≤ 1, (6.62), with ")
            origin += f"kn = {6.5 if notch.is_glulam else 5}, i = {notch.slope:g}, h = {notch.depth:.0f} mm, "
            origin += f"α = {1 - notch.notch / notch.depth:.3f}, x = {notch.corner:.0f} mm"
            self.factors["fv"].append(Step("kv" + "′" * primes, notch.kv, "", origin))

    def _second_order(self, project: Project, member: str) -> None:
        self.origins["My,d"] = _("to the second order, with Ed = Emean/γM (2.15); about the net centroid")
        if is_steel(project, member):
            return
        core = "2" if project.sections[project.members[member].section or ""].is_round else "√3"
        bow = _("the bow of 5.4.4 (5.2), 0.0025, less a measured one that is in My,d")
        perry = _("(e/L)·π·{core}·√(E0,05·fc,0,k)/fm,k: Perry's term for that bow", core=core)
        self.before["kc,y"] = [
            Step("e/L", missing_bow(project, member), "", bow),
            Step("βc", buckling_curve(project, member)[0], "", perry),
        ]
        self.origins["kc,y"] = _(
            "1/(k + √(k² − λrel,y²)), k = (1 + βc·λrel,y + λrel,y²)/2. So kc carries the moment "
            "Nd·e/(1 − Nd/Ncr) of the bow, the worse way in every bay"
        )
