"""The joint file: one joint by itself, with its timbers and its load where they are needed."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solver.errors import InputError
from solver.language import N_, _
from solver.project.fields import About, Filed, Model, Number
from solver.project.file import FilePath, check_format, read_json
from solver.project.frame import Member, Section
from solver.project.joints import Description
from solver.project.joints.common import PLACE
from solver.project.joints.dowel import Group
from solver.project.materials import Material
from solver.project.messages import parse
from solver.project.model import Project
from solver.project.quantity import PositiveQuantity

MEMBER, OTHER = "member", "other timber"


class Timbers(Model):
    angle: Annotated[Number, Field(ge=0, le=90), About("Angle between", "°")] = 0.0
    member: Annotated[Section, About("The member")]
    to: Annotated[Section | None, About("The timber it meets", help="If not given, like the member.")] = None
    material: Annotated[Material, About("Material")] = Material.model_validate({"class": "C24"})

    @model_validator(mode="after")
    def _is_timber(self) -> Self:
        if self.material.product == "steel":
            raise ValueError(_("joints are for timber: choose a solid or glulam material"))
        return self

    def as_project(self) -> Project:
        """The two timbers as members, each of which draws its own properties."""
        turn = math.radians(self.angle)
        return Project(
            nodes={"A": (0.0, 0.0), "B": (math.cos(turn), math.sin(turn)), "C": (1.0, 0.0)},
            materials={"timber": self.material},
            sections={MEMBER: self.member, OTHER: self.to or self.member},
            members={
                name: Member(nodes=("A", node), section=name, material="timber")
                for name, node in ((MEMBER, "B"), (OTHER, "C"))
            },
        )


class JointFile(Filed):
    joint: Description
    timbers: Annotated[Timbers | None, About("Timbers", help="A group of fasteners can do without them.")] = (
        None
    )
    load: Annotated[
        PositiveQuantity | None,
        About("Load", "kN", "Along the member, or the reaction of a bearing. If empty, no β is found."),
    ] = None
    direction: Annotated[
        Literal["pull", "push"] | None,
        About("Direction", help="If empty, a step is pushed and others pulled."),
    ] = None
    kmod: Annotated[Number, Field(gt=0, le=1.1), About("kmod", help="On the timber's capacity, for β.")] = 1.0
    age: Annotated[Number, Field(ge=0, le=5000), About("Age", "years", "For corrosion.")] = 0.0

    @model_validator(mode="after")
    def _stands_alone(self) -> Self:
        for key in PLACE:
            if getattr(self.joint, key) is not None:
                message = N_("the joint's key '{key}' belongs in a project: remove it from a joint file")
                raise ValueError(_(message, key=key))
        if self.timbers is None and not isinstance(self.joint, Group):
            message = N_("a {kind} joint needs 'timbers': give the member's section and the angle")
            raise ValueError(_(message, kind=self.joint.kind))
        return self

    @property
    def is_pushed(self) -> bool:
        return self.direction == "push" or (self.direction is None and self.joint.is_pushed)


def load_joint(path: FilePath) -> JointFile:
    data = read_json(path)
    check_format(data)
    if "joint" not in data and "members" in data:
        raise InputError(
            _("this is a project, not a joint file: `kingpost analyse` checks a project's joints")
        )
    return parse(JointFile, data)
