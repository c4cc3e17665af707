"""The joints of traditional carpentry."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solver.language import N_, _
from solver.project.fields import About, Model, NonNegative, Number
from solver.project.joints.common import Count, Placed, Size, Strength
from solver.project.joints.corrosion import MayRust
from solver.project.joints.dowel import require_fastener
from solver.project.joints.reinforcement import AgainstSplitting, BoltSteel, HeelBolts, Screws
from solver.project.quantity import lognormal


class Iron(Model):
    """A flat bar on each face of the member, bolted through it."""

    width: Annotated[Size, About("Bar width", "mm")] = 50.0
    thickness: Annotated[Size, About("Bar thickness", "mm")] = 6.0
    fy: Annotated[Strength, About("Bar, fy", "MPa", "The default suits wrought iron.")] = lognormal(230, 0.12)
    bolts: Annotated[Count, About("Bolts", help="In one row along the member.")] = 2
    d: Annotated[Size, About("Bolt diameter", "mm")] = 16.0
    fu: BoltSteel = lognormal(340, 0.10)
    spacing: Annotated[Size, About("Bolt spacing", "mm")] = 120.0
    corrosion: MayRust = None

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        require_fastener(self.d)
        if self.d + 2 >= self.width:
            message = N_("a bolt of {d:g} mm leaves nothing of a bar {width:g} mm wide: widen it")
            raise ValueError(_(message, d=self.d, width=self.width))
        if self.bolts > 1 and self.spacing <= self.d:
            message = N_("bolts of {d:g} mm cannot stand {spacing:g} mm apart: space them wider")
            raise ValueError(_(message, d=self.d, spacing=self.spacing))
        return self


class Slipped(Model):
    """How far a foot is found out of its place."""

    lifted: Annotated[NonNegative, About("Lifted", "mm", "Out of the notch, square to the tie.")] = 0.0
    slid: Annotated[NonNegative, About("Slid", "mm", "Towards the tie's end, crushing the heel.")] = 0.0
    sideways: Annotated[NonNegative, About("Sideways", "mm", "Out of the truss's plane.")] = 0.0
    sheared: Annotated[bool, About("The heel has sheared", help="It then carries nothing.")] = False


class Step(Placed):
    """The member's foot sits in a notch of the timber that it is joined to, here called the tie."""

    title = N_("step joint")
    is_pushed = True

    kind: Literal["step"]
    notch: Annotated[Size, About("Notch depth, tv", "mm", "At the toe, square to the tie.")]
    heel: Annotated[Size, About("Heel length, lv", "mm", "The tie's timber in front of the notch.")]
    rear_notch: Annotated[
        Size | None,
        About("Rear notch", "mm", "The depth of a double step's second notch. Empty for a single."),
    ] = None
    strength: Annotated[
        Literal["ec5", "german"],
        About("Face strength", help="EN 1995-1-1 (6.16), or the German annex, which gives more."),
    ] = "ec5"
    eccentric: Annotated[
        bool, About("The notch bends the member", help="Its force passes through the face, off its axis.")
    ] = True
    wall: Annotated[
        Size | None, About("Length on the wall", "mm", "Checks the tie's bearing too. If empty, it is not.")
    ] = None
    strap: Annotated[Iron | None, About("Strap", help="Without one, the joint fails when pulled.")] = None
    bolts: Annotated[
        HeelBolts | None, About("Bolts through the heel", help="They hold a pull, as a strap does.")
    ] = None
    screws: Annotated[
        Screws | None,
        About(
            "Screws against shear", help="Through the member into the tie. They or the notch take the thrust."
        ),
    ] = None
    slipped: Annotated[Slipped | None, About("Found slipped", help="It counts from the year assessed.")] = (
        None
    )

    @model_validator(mode="after")
    def _has_one_hold(self) -> Self:
        if self.strap and self.bolts:
            raise ValueError(_("a strap and bolts through the heel do not act together: keep the stronger"))
        return self

    @model_validator(mode="after")
    def _has_its_notches_in_order(self) -> Self:
        if self.rear_notch is not None and self.rear_notch <= self.notch:
            message = N_(
                "the rear notch of {depth:g} mm must be deeper than the front one, or both shear off in one "
                "plane: deepen it, or leave it out"
            )
            raise ValueError(_(message, depth=self.rear_notch))
        return self

    @property
    def deepest(self) -> float:
        return self.rear_notch or self.notch


class Peg(Placed):
    """The member's tenon in a mortise, held by oak pegs side by side."""

    title = N_("pegged tenon")

    kind: Literal["peg"]
    tenon: Annotated[Size, About("Tenon thickness", "mm")]
    d: Annotated[Size, About("Peg diameter", "mm")]
    pegs: Annotated[Count, About("Pegs")] = 1
    relish: Annotated[Size, About("Relish", "mm", "From the peg's centre to the tenon's end.")]
    edge: Annotated[Size, About("From the shoulder", "mm", "From the mortised face to the peg's centre.")]
    fv: Annotated[Strength, About("Peg in shear", "MPa", "Across its grain, in a tight joint.")] = lognormal(
        11, 0.2
    )
    fm: Annotated[Strength, About("Peg in bending", "MPa")] = lognormal(90, 0.2)
    drawn: Annotated[
        NonNegative,
        About(
            "Found drawn by",
            "mm",
            "The gap at the shoulder, beyond shrinkage. It counts from the year assessed.",
        ),
    ] = 0.0
    strap: Annotated[
        Iron | None, About("Strap", help="A stirrup round the other timber, which takes the whole pull.")
    ] = None
    screws: AgainstSplitting = None

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        require_fastener(self.d)
        for key in ("relish", "edge"):
            if getattr(self, key) <= self.d / 2:
                message = N_("with '{key}' at {size:g} mm the peg's hole breaks out: move it")
                raise ValueError(_(message, key=key, size=getattr(self, key)))
        return self


class Strap(Iron, Placed):
    """An iron stirrup round the other timber. Pushed, the member bears on that timber."""

    title = N_("iron strap")
    needs_timber = False

    kind: Literal["strap"]


class Bearing(Placed):
    """A beam's end on a wall. A cut or decay under it makes a notch."""

    title = N_("bearing on a wall")
    is_on_wall = True

    kind: Literal["bearing"]
    length: Annotated[Size, About("Length on the wall", "mm")]
    kc90: Annotated[
        Number,
        Field(ge=1, le=1.75),
        About("kc,90", help="6.1.5 allows 1.5 for solid softwood, 1.75 for glulam."),
    ] = 1.0
    notch: Annotated[NonNegative, About("Notch depth", "mm", "Cut from the underside; 0 for none.")] = 0.0
    corner: Annotated[
        Size | None, About("To its corner, x", "mm", "From the middle of the bearing. If empty, at its edge.")
    ] = None
    slope: Annotated[
        Number, Field(ge=0, le=20), About("Its slope, i", help="Run over rise; 0 for a square notch.")
    ] = 0.0
    screws: Annotated[
        Screws | None, About("Screws against splitting", help="Side by side across the grain, at the notch.")
    ] = None
