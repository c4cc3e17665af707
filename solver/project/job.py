"""What the report says beside the results, none of which changes a number.

The office and the job; notes and photographs with their places; the record of fits and calibrations adopted.
"""

from typing import Annotated, Literal, Self

from pydantic import Field, Tag, model_validator

from solver.language import N_, _
from solver.project.fields import About, At, MemberName, Model, Name, NonNegative, Number, Positive, by_key
from solver.project.picture import Picture

_Truss = Annotated[Name | None, About("Truss", help="Of a whole roof.", refers="trusses")]

MOST_RECORDS = 50
MOST_VALUES = 2000

MOST_PHOTOGRAPHS = 1000  # with the notes
MOST_SWEEPS = 4
PHOTOGRAPH_SIDE, LOGO_SIDE = 1200, 800  # pixels, as stored
MOST_STORED = 16_000_000  # characters of Base64 in all; a project file may have 20 MB

_Line = Annotated[str, Field(max_length=300)]
_Prose = Annotated[str, Field(max_length=20_000)]


class OnAMember(Model):
    member: MemberName
    at: At = 0.0
    truss: _Truss = None


class AtANode(Model):
    node: Annotated[Name, About("Node", refers="nodes")]
    truss: _Truss = None


class AtAJoint(Model):
    joint: Annotated[Name, About("Joint", refers="joints")]
    truss: _Truss = None


class InDecay(Model):
    zone: Annotated[Name, About("Zone", refers="decay")]
    truss: _Truss = None


class AtADefect(Model):
    defect: Annotated[Name, About("Defect", refers="defects")]
    truss: _Truss = None


# Where a photograph or a note was taken; if its item goes, only the place goes with it.
# Each key of a place, and the collection whose item it names.
PLACES = {"member": "members", "node": "nodes", "joint": "joints", "zone": "decay", "defect": "defects"}

Place = Annotated[
    Annotated[OnAMember, Tag("(member)")]
    | Annotated[AtANode, Tag("(node)")]
    | Annotated[AtAJoint, Tag("(joint)")]
    | Annotated[InDecay, Tag("(zone)")]
    | Annotated[AtADefect, Tag("(defect)")],
    by_key(PLACES, N_("needs a 'member', a 'node', a 'joint', a 'zone' or a 'defect'")),
]


class AdoptedSample(Model):
    """It belongs to every input of that `field` whose note holds its `note`, so names may change."""

    field: str
    note: str
    source: str
    heading: str
    unit: str = ""
    count: Annotated[int, Field(ge=1)]
    values: Annotated[tuple[Number, ...], Field(min_length=1, max_length=MOST_VALUES)]  # of more, even ranks
    is_maxima: bool = False
    family: str
    before: str  # the input in words
    after: str
    remarks: tuple[str, ...] = ()


class CalibratedRate(Model):
    zone: Annotated[Name, About("Zone", refers="decay")]
    face: str
    before: NonNegative  # the mean, in mm/year


class AdoptedCalibration(Model):
    factor: Positive
    goal: str
    rates: tuple[CalibratedRate, ...] = ()


class Photograph(Model):
    """Without a picture it is a note."""

    picture: Picture | None = None
    caption: Annotated[str, Field(max_length=1000), About("Caption")] = ""
    place: Annotated[Place | None, About("Pinned to")] = None


class Job(Model):
    office: Annotated[_Line, About("Office")] = ""
    address: Annotated[_Line, About("Address", help="Of the office, on one line.")] = ""
    logo: Annotated[Picture | None, About("Logo")] = None
    client: Annotated[_Line, About("Client")] = ""
    building: Annotated[_Line, About("Building", help="Its name and where it stands.")] = ""
    number: Annotated[_Line, About("Job number")] = ""
    revision: Annotated[_Line, About("Revision")] = ""
    surveyed: Annotated[_Line, About("Surveyed on")] = ""
    date: Annotated[_Line, About("Date", help="If empty, the day on which the report is made.")] = ""
    author: Annotated[_Line, About("Author")] = ""
    checker: Annotated[_Line, About("Checker")] = ""
    brief: Annotated[_Prose, About("Brief", help="What the client asked, and why.")] = ""
    opinion: Annotated[_Prose, About("Your opinion", help="Printed with the conclusions.")] = ""
    notes: Annotated[_Prose, About("Survey notes")] = ""
    not_inspected: Annotated[_Prose, About("Not inspected", help="One part on each line.")] = ""
    photographs: Annotated[
        tuple[Photograph, ...], Field(max_length=MOST_PHOTOGRAPHS), About("Photographs")
    ] = ()
    omit: Annotated[tuple[_Line, ...], About("Sections left out")] = ()  # the report checks these keys
    include: Annotated[tuple[_Line, ...], About("Slow sections put in")] = ()
    sweeps: Annotated[
        tuple[_Line, ...],
        Field(max_length=MOST_SWEEPS),
        About("Inputs to vary", help="Each gets a family of curves in the section on sensitivity."),
    ] = ()
    samples: Annotated[tuple[AdoptedSample, ...], Field(max_length=MOST_RECORDS)] = ()
    calibrations: Annotated[tuple[AdoptedCalibration, ...], Field(max_length=MOST_RECORDS)] = ()
    paper: Annotated[Literal["A4", "Letter"], About("Paper")] = "A4"

    @model_validator(mode="after")
    def _fits_in_a_file(self) -> Self:
        if sum(len(one.picture.data) for one in self.photographs if one.picture) > MOST_STORED:
            message = _("the photographs take over {limit} MB in all: remove some")
            raise ValueError(message.format(limit=MOST_STORED // 10**6))
        return self
