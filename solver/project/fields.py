"""What every part of the model shares: strictness, and the labels that forms and messages are made from."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cache
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Discriminator, Field, Strict, Tag
from pydantic.fields import FieldInfo

from solver.language import _

LARGEST_NUMBER = 1e15
LONGEST_NAME = 200


class Model(BaseModel):
    """Frozen and closed: an unknown key is refused. Its dictionaries are never changed in place."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        validate_by_name=True,
        serialize_by_alias=True,
        defer_build=True,
    )

    def as_json(self) -> dict[str, Any]:
        """The keys of the file; what stands at its default is left out."""
        return self.model_dump(mode="json", exclude_defaults=True)


@dataclass(frozen=True)
class About:
    """How a field is shown. `refers` is the collection whose names it holds, as value, items or keys."""

    label: str
    unit: str = ""
    help: str = ""
    refers: str = ""


def title_of(model: type) -> str:
    """NodeLoad as 'node load', in English."""
    return "".join(f" {letter.lower()}" if letter.isupper() else letter for letter in model.__name__).strip()


def about(field: FieldInfo) -> About | None:
    """With its label and help in the user's language."""
    shown = _in_english(field)
    return shown and replace(shown, label=_(shown.label), help=_(shown.help))


def _in_english(field: FieldInfo) -> About | None:
    return next((entry for entry in field.metadata if isinstance(entry, About)), None)


@cache
def described(model: type[Model]) -> list[tuple[str, str, About]]:
    """Each field's attribute, its key in the file, and how it is shown. `_` translates that where it is."""
    fields = model.model_fields.items()
    return [(name, field.alias or name, _in_english(field) or About("")) for name, field in fields]


def entries(content: Any) -> Iterable[tuple[Any, Any]]:
    """Those of a dictionary with their keys, or of a tuple with their positions; nothing else has any."""
    if isinstance(content, dict):
        return content.items()
    return enumerate(content) if isinstance(content, tuple) else ()


def by_key(keys: Collection[str], refusal: str) -> Discriminator:
    """Chooses among a union by the first of these `keys` that an entry has, whose tag is "(key)"."""

    def tag(value: Any) -> str | None:
        given = value if isinstance(value, dict) else vars(value) if isinstance(value, Model) else ()
        return next((f"({key})" for key in keys if key in given), None)

    return Discriminator(tag, custom_error_type="form", custom_error_message=refusal)


def of_kinds(kinds: Collection[str], refusal: str) -> BeforeValidator:
    """Refuses an entry whose `kind` is none of these; `refusal` lists them as {kinds}."""

    def check(data: Any) -> Any:
        kind = data.get("kind") if isinstance(data, dict) else getattr(data, "kind", None)
        if not isinstance(kind, str) or kind not in kinds:
            raise ValueError(_(refusal, kinds=", ".join(kinds)))
        return data

    return BeforeValidator(check)


def _check_name(name: str) -> str:
    if not name.strip():
        raise ValueError(_("a name is empty: type one"))
    if len(name) > LONGEST_NAME:
        raise ValueError(_("a name may have {limit} characters at most: shorten it", limit=LONGEST_NAME))
    return name


def _check_size(number: float) -> float:
    if abs(number) > LARGEST_NUMBER:
        message = _("{number:g} is beyond any real value: check the number and its unit")
        raise ValueError(message.format(number=number))
    return number


Name = Annotated[str, AfterValidator(_check_name)]
# Strict, so that true is not 1 and "1,200" is not guessed at.
Number = Annotated[float, Strict(), AfterValidator(_check_size)]
Positive = Annotated[Number, Field(gt=0)]
NonNegative = Annotated[Number, Field(ge=0)]
PartialFactor = Annotated[Number, Field(ge=1, le=3)]
Year = Annotated[int, Field(ge=-10_000, le=10_000)]
Origin = Literal["measured", "graded", "assumed"]
Note = Annotated[str, About("Note")]
MemberName = Annotated[Name, About("Member", refers="members")]
At = Annotated[NonNegative, About("At", "m", "From the member's first node.")]
From = Annotated[NonNegative, Field(alias="from"), About("From", "m", "From the member's first node.")]
To = Annotated[NonNegative | None, Field(alias="to"), About("To", "m", "If empty, to the end.")]

_Plain = TypeVar("_Plain")
_Entries = TypeVar("_Entries")
# A plain value, or named entries in curly brackets. The tag keeps a refusal to the one that was meant.
Either = Annotated[
    Annotated[_Plain, Tag("(plain)")] | Annotated[_Entries, Tag("(entries)")],
    Discriminator(lambda value: "(entries)" if isinstance(value, dict | Model) else "(plain)"),
]


class Filed(Model):
    """What can be a file of its own."""

    format: Literal[1] = 1
    title: Annotated[str, About("Title")] = ""

    def as_json(self) -> dict[str, Any]:
        return {"format": self.format} | super().as_json()


class Sourced(Model):
    """An input that can say where it came from."""

    origin: Annotated[Origin | None, About("Origin", help="Printed in the report beside the value.")] = None
    note: Note = ""
