"""The parts of the frame: supports, sections and members."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from solver.language import _
from solver.project.fields import About, At, Either, Model, Name, NonNegative, Number, Positive, Sourced
from solver.project.quantity import PositiveQuantity, mean_of

SMALLEST_SIDE = 2.0  # mm; anything thinner was typed in metres
LARGEST_SIDE = 10_000.0  # mm
MOST_STATIONS = 50

Direction = Literal["x", "y", "rotation"]
DIRECTIONS: tuple[Direction, ...] = ("x", "y", "rotation")


class Springs(Model):
    x: Annotated[NonNegative | None, About("Spring in x", "kN/mm", "For a wall that gives way.")] = None
    y: Annotated[NonNegative | None, About("Spring in y", "kN/mm")] = None
    rotation: Annotated[NonNegative | None, About("Spring in rotation", "kNm/rad")] = None


class Support(Sourced):
    fix: Annotated[tuple[Direction, ...], About("Fixed in")] = ()
    springs: Annotated[Springs, About("Springs")] = Springs()
    angle: Annotated[Number, About("Angle", "°", "Turns the support's axes anticlockwise.")] = 0.0
    anchored: Annotated[
        bool,
        About("Anchored against uplift", help="It acts both ways in any case; if not, uplift is a warning."),
    ] = False
    friction: Annotated[
        Number | None,
        Field(ge=0.05, le=1),
        About(
            "Friction μ", help="It then slides in x beyond μ times its load, and can lift. Take a low value."
        ),
    ] = None
    settlement: Annotated[Number, About("Settlement", "mm", "As measured, downwards.")] = 0.0
    shift: Annotated[Number, About("Shift", "mm", "How far the wall has moved to the right.")] = 0.0

    @model_validator(mode="after")
    def _fixed_or_sprung(self) -> Self:
        for direction in self.fix:
            if getattr(self.springs, direction):
                message = _("{direction} is both fixed and on a spring: keep one of the two")
                raise ValueError(message.format(direction=direction))
        if self.friction and ("y" not in self.fix or self.springs.x or self.anchored):
            raise ValueError(
                _("friction needs a support that is fixed in y, with no spring in x and no anchor")
            )
        return self

    def holds(self, direction: Direction) -> bool:
        by_friction = self.friction if direction == "x" else None
        return direction in self.fix or bool(getattr(self.springs, direction) or by_friction)


class Section(Sourced):
    width: Annotated[PositiveQuantity | None, About("Width", "mm", "Out of the truss's plane.")] = None
    depth: Annotated[PositiveQuantity | None, About("Depth", "mm", "In the truss's plane.")] = None
    diameter: Annotated[PositiveQuantity | None, About("Diameter", "mm", "Of a round log or a rod.")] = None

    @model_validator(mode="after")
    def _has_one_shape(self) -> Self:
        given = (self.width is not None, self.depth is not None, self.diameter is not None)
        if given not in ((True, True, False), (False, False, True)):
            raise ValueError(_("give either 'width' and 'depth', or 'diameter'"))
        for side in self.mean_size:
            if not SMALLEST_SIDE <= side <= LARGEST_SIDE:
                message = _("a side of {side:g} mm cannot be right: sections are given in mm")
                raise ValueError(message.format(side=side))
        return self

    @property
    def is_round(self) -> bool:
        return self.diameter is not None

    @property
    def mean_size(self) -> tuple[float, float]:
        """Width and depth in mm."""
        return mean_of(self.diameter or self.width or 0.0), mean_of(self.diameter or self.depth or 0.0)


class Station(Model):
    """The size of a hewn timber at one place. Of a round one, its two diameters."""

    at: At
    width: Annotated[Number, Field(ge=SMALLEST_SIDE, le=LARGEST_SIDE), About("Width", "mm")]
    depth: Annotated[Number, Field(ge=SMALLEST_SIDE, le=LARGEST_SIDE), About("Depth", "mm")]

    @property
    def size(self) -> tuple[float, float]:
        return self.width, self.depth


class SpringEnd(Model):
    rotation: Annotated[NonNegative, About("Rotational stiffness", "kNm/rad")]


End = Either[Literal["pinned", "rigid"], SpringEnd]


class Buckling(Model):
    in_plane: Annotated[
        Positive | None, About("In the plane", "m", "If empty, the length between the nodes that hold it.")
    ] = None
    out_of_plane: Annotated[
        Positive | None,
        About("Out of the plane", "m", "If empty, purlins or ties are taken to hold every joint sideways."),
    ] = None


class Member(Sourced):
    """One continuous piece through its nodes. It can be drawn before it has a section or a material."""

    nodes: Annotated[tuple[Name, ...], Field(min_length=2), About("Nodes", refers="nodes")]
    section: Annotated[Name | None, About("Section", refers="sections")] = None
    material: Annotated[Name | None, About("Material", refers="materials")] = None
    ends: Annotated[tuple[End, End], About("Ends")] = ("pinned", "pinned")
    buckling: Annotated[Buckling, About("Buckling length")] = Buckling()
    carries: Annotated[
        Literal["both", "compression", "tension"],
        About("Carries", help="A strut that only bears carries compression; a rod carries tension."),
    ] = "both"
    stations: Annotated[
        tuple[Station, ...],
        Field(max_length=MOST_STATIONS),
        About("Sizes along it", help="Straight between them, constant beyond. They replace the section's."),
    ] = ()
    bow: Annotated[
        Number, About("Measured bow", "mm", "At its middle, towards its bottom face. For the second order.")
    ] = 0.0
    misfit: Annotated[
        Number, About("Misfit", "mm", "How much too long it is, unstressed. A tightened rod is too short.")
    ] = 0.0

    @field_validator("stations")
    @classmethod
    def _in_order(cls, stations: tuple[Station, ...]) -> tuple[Station, ...]:
        if len({round(station.at, 3) for station in stations}) < len(stations):
            raise ValueError(_("has two sizes at one place: for a step, put them 1 cm apart"))
        return tuple(sorted(stations, key=lambda station: station.at))

    @model_validator(mode="after")
    def _passes_each_node_once(self) -> Self:
        if len(set(self.nodes)) < len(self.nodes):
            twice = next(node for node in self.nodes if self.nodes.count(node) > 1)
            message = _("names node '{name}' twice: list each node once, from end to end")
            raise ValueError(message.format(name=twice))
        return self
