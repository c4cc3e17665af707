"""A member's checks written out, so that they can be followed by hand."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from solver.language import N_, _
from solver.questions.code_check import members
from solver.questions.code_check.calculation import Step, substituted
from solver.questions.code_check.resistance import Resistance
from solver.questions.code_check.surveyed import Surveyed
from solver.structure.checks import STOCKY_IN_BENDING
from solver.structure.modes import COMPRESSION, LATERAL_BUCKLING, TENSION, FailureMode


class _Rule(NamedTuple):
    title: str
    clause: str  # of EN 1995-1-1
    steel_clause: str  # of EN 1993-1-1
    formula: str  # in the symbols of the steps


def _rule_of(kind: FailureMode, formula: str, equations: str = "") -> _Rule:
    return _Rule(kind.wording, kind.clause + equations, kind.steel_clause, formula)


def _squared(ratio: str, value: float) -> str:
    """As `checks.squared`."""
    return f"({ratio})²" if value <= 1 else ratio


class Writer:
    """One segment under one set of forces. Each value is noted as a step when a formula first uses it."""

    def __init__(
        self, r: Resistance, forces: Sequence[float], kmod: Step, source: str, found: Surveyed
    ) -> None:
        """`forces` are N, V, My and Mz; `source` is that of the characteristic values."""
        self._r, self._kmod, self._source, self._found = r, kmod, source, found
        self._n, self._v, self._m, self._mz = forces
        self._stress, self._f = members.stresses(r, *forces), members.strengths(r, kmod.value)
        self.steps: dict[str, Step] = {}

    def write(self, kind: FailureMode) -> tuple[str, str, str, str]:
        """The title, the clause, the formula, and the same in numbers."""
        self._note("b", self._r.width, "mm", _("what is left of the width"))
        self._note("h", self._r.depth, "mm", _("what is left of the depth"))
        own = {TENSION: self._tension, COMPRESSION: self._compression, LATERAL_BUCKLING: self._lateral}
        rule = own[kind]() if kind in own else _rule_of(kind, self._from_ratios(kind.written))
        clause = f"EN 1993-1-1 {_(rule.steel_clause)}" if self._r.is_steel else f"EN 1995-1-1 {rule.clause}"
        return rule.title, clause, f"{rule.formula} ≤ 1", substituted(rule.formula, self.steps.values())

    def _from_ratios(self, written: str) -> str:
        """Fills in the ratios that a formula of the table of modes names."""
        ratios = {
            "tension": lambda: self._pulled() if self._n > 0 else "0",
            "compression": lambda: self._pressed() if self._n < 0 else "0",
            "bending_y": self._bending_y,
            "bending_z": self._bending_z,
            "shear": self._shear,
        }
        return written.format(**{name: ratio() for name, ratio in ratios.items() if f"{{{name}}}" in written})

    def _tension(self) -> _Rule:
        if self._mz:
            my, mz = self._bending_y(), self._bending_z()
            formula = f"max({my} + {self._reduced(mz)}, {self._reduced(my)} + {mz})"
            return _Rule(N_("bending about both axes"), "6.1.6 (6.11), (6.12)", "6.2.9.2", formula)
        if not self._n:
            return _Rule(N_("bending"), "6.1.6 (6.11)", N_("6.2.5, elastic"), self._bending_y())
        pulled = self._pulled()
        if not (self._m or self._stress.bending_z):
            return _Rule(N_("tension"), "6.1.2 (6.1)", "6.2.3", pulled)
        return _rule_of(TENSION, self._with_bending(pulled, pulled))

    def _compression(self) -> _Rule:
        if self._r.is_stocky:
            squared = _squared(self._pressed(), self._stress.axial / self._f.fc)
            for axis in "yz":
                self._slenderness(axis)
            formula = self._with_bending(squared, squared)
            return _Rule(COMPRESSION.wording, "6.2.4 (6.19), (6.20)", "", formula)
        formula = self._with_bending(self._column("y"), self._column("z"))
        title = N_("buckling with bending") if self._m or self._stress.bending_z else N_("buckling")
        return _Rule(title, COMPRESSION.clause, COMPRESSION.steel_clause, formula)

    def _lateral(self) -> _Rule:
        r = self._r
        self._bending_y()
        self._note("E0,05", r.e05, "MPa", self._source)
        self._note("Lef,z", r.length_z, "mm", _("buckling length out of the plane"))
        self._note("σm,crit", r.critical_stress, "MPa", "0.78·b²·E0,05/(h·Lef,z), (6.32)")
        self._note("λrel,m", r.slenderness_m, "", "√(fm,k/σm,crit), (6.30)")
        origin = _("1 up to λrel,m = 0.75; 1.56 − 0.75·λrel,m up to 1.4; then 1/λrel,m², (6.34)")
        self._note("kcrit", r.k_crit, "", origin)
        bending = "σm,y,d/(kcrit·fm,y,d)"
        if self._n >= 0:
            return _rule_of(LATERAL_BUCKLING, bending, " (6.33)")
        squared = _squared(bending, self._stress.bending_y / (r.k_crit * self._f.fm_y))
        both = f"{squared} + {self._column('z')}"
        if r.slenderness_m <= STOCKY_IN_BENDING:
            return _rule_of(LATERAL_BUCKLING, both, " (6.35)")
        return _rule_of(LATERAL_BUCKLING, f"max({bending}, {both})", " (6.33), (6.35)")

    def _with_bending(self, first: str, second: str) -> str:
        my = [self._bending_y()] if self._m else []
        mz = [self._bending_z()] if self._stress.bending_z else []
        if first == second and not (my and mz):
            return " + ".join([first, *my, *mz])
        first = " + ".join([first, *my, *map(self._reduced, mz)])
        second = " + ".join([second, *map(self._reduced, my), *mz])
        return f"max({first}, {second})"

    def _reduced(self, bending: str) -> str:
        self._note("km", self._r.km, "", "6.1.6")
        return f"km·{bending}"

    def _pulled(self) -> str:
        return f"{self._axial('σt,0,d')}/{self._strength('ft,0', self._r.ft0, self._f.ft, 't')}"

    def _pressed(self) -> str:
        return f"{self._axial('σc,0,d')}/{self._strength('fc,0', self._r.fc0, self._f.fc)}"

    def _axial(self, symbol: str) -> str:
        self._note("Nd", abs(self._n), "kN", _("tension") if self._n > 0 else _("compression"))
        self._note("A", self._r.area, "mm²", self._if_solid(self._r.area, 1, 1, "b·h"))
        return self._note(symbol, self._stress.axial, "MPa", "Nd/A")

    def _shear(self) -> str:
        self._note("Vd", abs(self._v), "kN")
        self._note("Av", self._r.shear_area, "mm²", _("b·h/1.5 of a solid rectangle, 0.75·A of a round one"))
        origin = _("for cracks, as under Site (kv in the 2025 edition); 1 for a typed fv")
        self._note("kcr", self._r.kcr, "", origin)
        self._note("τd", self._stress.shear, "MPa", "Vd/(kcr·Av)")
        return f"τd/{self._strength('fv', self._r.fv, self._f.fv)}"

    def _column(self, axis: str) -> str:
        self._pressed()
        self._slenderness(axis)
        curve = "EN 1993-1-1 (6.49), α = 0.49" if self._r.is_steel else _("(6.25) to (6.29)")
        if self._r.straightness:
            bow = _("ε0·π·√(3·E0,05/fc,0,k)·fc,0,k/fm,k of the 2025 edition; not in a second-order plane")
            self._note("βc", self._r.straightness, "", bow)
        origin = f"1/(k + √(k² − λrel,{axis}²)), {curve}"
        if not self._r.is_steel and not any(step.startswith("kc,") for step in self.steps):
            origin += f"; k = (1 + βc·(λrel,{axis} − 0.3) + λrel,{axis}²)/2"
            origin += "" if self._r.straightness else _("; βc = 0.2, or 0.1 in glulam")
        self._note(f"kc,{axis}", getattr(self._r, f"kc_{axis}"), "", origin)
        return f"σc,0,d/(kc,{axis}·fc,0,d)"

    def _slenderness(self, axis: str) -> None:
        r, radius = self._r, getattr(self._r, f"radius_{axis}")
        self._note("E0,05", r.e05, "MPa", self._source)
        origin = _("buckling length in the plane") if axis == "y" else _("buckling length out of the plane")
        self._note(f"Lef,{axis}", getattr(r, f"length_{axis}"), "mm", origin)
        origin, side = ("h/√12", r.depth) if axis == "y" else ("b/√12", r.width)
        if not math.isclose(radius, side / math.sqrt(12), rel_tol=1e-3):
            weighted = _("1 over the mean of 1/I along Lef, weighted by sin²(π·x/Lef)")
            self._note(f"I{axis}", 1e-6 * radius**2 * r.area, "10⁶ mm⁴", weighted)
            origin = f"√(I{axis}/A)"
        self._note(f"i{axis}", radius, "mm", origin)
        origin = f"Lef,{axis}/(π·i{axis})·√(fc,0,k/E0,05)"
        self._note(f"λrel,{axis}", getattr(r, f"slenderness_{axis}"), "", origin)

    def _bending_y(self) -> str:
        self._note("My,d", abs(self._m), "kNm", _("about the centroid of what is left"))
        self._note("Wy", self._r.wy, "mm³", self._if_solid(6 * self._r.wy, 1, 2, "b·h²/6"))
        self._note("σm,y,d", self._stress.bending_y, "MPa", "My,d/Wy")
        return f"σm,y,d/{self._strength('fm', self._r.fm, self._f.fm_y, 'y')}"

    def _bending_z(self) -> str:
        if self._mz:
            self._note("Mz,d", abs(self._mz), "kNm")
        else:
            origin = _("how far decay or a cut has moved the centroid out of the plane")
            self._note("ez", self._r.ez, "mm", origin)
        self._note("Wz", self._r.wz, "mm³", self._if_solid(6 * self._r.wz, 2, 1, "h·b²/6"))
        self._note("σm,z,d", self._stress.bending_z, "MPa", "Mz,d/Wz" if self._mz else "Nd·ez/Wz")
        return f"σm,z,d/{self._strength('fm', self._r.fm, self._f.fm_z, 'z')}"

    def _strength(self, symbol: str, characteristic: float, design: float, way: str = "") -> str:
        """`way` names its size factor, if it has one: "t" in tension, and "y" or "z" in bending."""
        parts = [] if self._r.is_steel else [self._note(*self._kmod)]
        if way and not math.isclose(kh := getattr(self._r, f"kh_{way}"), 1.0):
            origin = _("size factor of the section as built, (3.1), (3.2)")
            parts.append(self._note(f"kh,{way}", kh, "", origin))
        parts += [self._note(*factor) for factor in self._found.factors.get(symbol, ())]
        parts.append(self._note(f"{symbol},k", characteristic, "MPa", self._source))
        self._note("γM", self._r.gamma_m)
        axis = f",{way}" if way in ("y", "z") else ""
        return self._note(f"{symbol}{axis},d", design, "MPa", "·".join(parts) + "/γM")

    def _if_solid(self, value: float, of_width: int, of_depth: int, formula: str) -> str:
        """The `formula`, if `value` is the product of these powers, as in a solid rectangle."""
        is_solid = math.isclose(value, self._r.width**of_width * self._r.depth**of_depth, rel_tol=1e-3)
        return formula if is_solid else _("of the round or hollow section that is left")

    def _note(self, symbol: str, value: float, unit: str = "", origin: str = "") -> str:
        own = Step(symbol, float(value), unit, self._found.origins.get(symbol, origin))
        for step in (*self._found.before.get(symbol, ()), own):
            self.steps.setdefault(step.symbol, step)
        return symbol
