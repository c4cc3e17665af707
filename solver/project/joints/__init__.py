"""Joints as the files describe them. A project's joint is a description with its member and end."""

from functools import reduce
from operator import or_
from typing import TYPE_CHECKING, Annotated, get_args

from pydantic import AfterValidator, Field

from solver.language import N_, _
from solver.project.fields import of_kinds
from solver.project.joints import carpentry, dowel, engineered
from solver.project.joints.common import Placed

AnyJoint = Placed

KINDS: dict[str, type[AnyJoint]] = {
    kind: model
    for module in (dowel, carpentry, engineered)
    for model in vars(module).values()
    if isinstance(model, type) and issubclass(model, Placed) and model.__module__ == module.__name__
    if "kind" in model.model_fields
    for kind in get_args(model.model_fields["kind"].annotation)
}


def _has_a_place(joint: AnyJoint) -> AnyJoint:
    if joint.member is None or joint.end is None:
        raise ValueError(_("needs its place: give the 'member', and its 'end', which is 'first' or 'last'"))
    return joint


if TYPE_CHECKING:
    _OfAnyKind = AnyJoint
else:
    _OfAnyKind = reduce(or_, KINDS.values())

_KIND = of_kinds(KINDS, N_("needs a 'kind', in curly brackets with its sizes: one of {kinds}"))
Description = Annotated[_OfAnyKind, Field(discriminator="kind"), _KIND]
Joint = Annotated[Description, AfterValidator(_has_a_place)]
