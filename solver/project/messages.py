"""Validation errors in the user's language."""

import re
import reprlib
from collections.abc import Iterable, Sequence
from typing import Any, TypeVar, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from solver.errors import InputError, Item, Notice
from solver.language import N_, _, joined, ngettext, suggestion
from solver.project.fields import Model, described
from solver.project.references import Path

M = TypeVar("M", bound=Model)

MOST_MESSAGES = 10
_MOST_ALIKE = 3

# The regular ones stand here only for the catalogue.
_SINGULAR = {
    **{f"{one}s": one for one in (N_("node"), N_("member"), N_("section"), N_("material"), N_("joint"))},
    **{f"{one}s": one for one in (N_("action"), N_("load"), N_("defect"), N_("purlin"), N_("repair"))},
    **{f"{one}s": one for one in (N_("inspection"), N_("measurement"), N_("drilling"), N_("scenario"))},
    **{f"{one}s": one for one in (N_("grading"), N_("logger"), N_("station"), N_("photograph"))},
    "proof_loads": N_("proof load"),
    "rafters": N_("rafters"),
    "trusses": N_("truss"),
    "decay": N_("decay zone"),
    "supports": N_("support at"),
    "movements": N_("movement at"),
}
_WANTED = {
    "float_type": N_("a number, without quotes and with a decimal point"),
    "finite_number": N_("a finite number"),
    **dict.fromkeys(("int_type", "int_parsing", "int_from_float"), N_("a whole number")),
    **dict.fromkeys(("bool_type", "bool_parsing"), N_("true or false")),
    "string_type": N_("text in quotes"),
    "string_unicode": N_("valid text"),
    "tuple_type": N_("a list in square brackets"),
    **dict.fromkeys(("dict_type", "model_type"), N_("named entries in curly brackets")),
    "literal_error": "{expected}",
    "greater_than": N_("above {gt:g}"),
    "greater_than_equal": N_("{ge:g} or more"),
    "less_than": N_("below {lt:g}"),
    "less_than_equal": N_("{le:g} or less"),
}


def parse(model: type[M], data: Any) -> M:
    """Validates data as the file has it, or raises an InputError that names each item and its remedy."""
    try:
        return model.model_validate(data, by_name=False)
    except ValidationError as error:
        # A list whose entry is wrong is also reported as too short, which would mislead.
        parents = {detail["loc"][:-1] for detail in error.errors()}
        details = [detail for detail in error.errors() if detail["loc"] not in parents or not detail["loc"]]
        lines = [_sentence(detail, model) for detail in details[:MOST_MESSAGES]]
        if len(details) > MOST_MESSAGES:
            lines.append(_("and {count} more", count=len(details) - MOST_MESSAGES))
        culprits = [item for detail in details if (item := item_at(detail["loc"]))]
        raise InputError("\n".join(lines), culprits) from None


def parse_attributes(model: type[M], values: dict[str, Any]) -> M:
    """As `parse`, for `values` that go by their attributes' names and not by the file's keys."""
    keys = {name: key for name, key, _shown in described(model)}
    return parse(model, {keys.get(name, name): value for name, value in values.items()})


def singular(collection: str) -> str:
    """In English: `_` translates it where it is shown."""
    return _SINGULAR.get(collection, collection.removesuffix("s").replace("_", " "))


def part_name(item: Item) -> str:
    """For a sentence, as "member ‘tie’"."""
    return f"{_(singular(item[0]))} ‘{item[1]}’" if item[1] else _("the whole frame")


def item_at(path: Path) -> Item | None:
    return (str(path[0]), path[1]) if len(path) > 1 and isinstance(path[1], str) else None


def place(path: Path) -> str:
    """("actions", "snow", "loads", 0, "q") as "action 'snow', load 1, q"."""
    steps = [step for index, step in enumerate(path) if not _is_union_tag(path, index)]
    words: list[str] = []
    while steps:
        step = steps.pop(0)
        if isinstance(step, int):
            words.append(_("entry {number}", number=step + 1))
        elif steps and isinstance(steps[0], int) and step.endswith("s"):
            words.append(f"{_(singular(step))} {int(steps.pop(0)) + 1}")
        elif steps and not words and _holds_named_items(step):
            words.append(f"{_(singular(step))} '{steps.pop(0)}'")
        else:
            words.append(step)
    return ", ".join(words)


def together(notices: Sequence[Notice], names: Sequence[str]) -> Notice:
    """Notices with one cause as one: the first in full, and the others by their `names`."""
    first, others = notices[0], names[1:]
    if not others:
        return first
    named = "; ".join(others[:_MOST_ALIKE])
    if len(others) > _MOST_ALIKE:
        named += _(" and {count} more", count=len(others) - _MOST_ALIKE)
    items = dict.fromkeys(item for notice in notices for item in notice.items)
    return Notice(first.level, joined(first.message, _("Likewise {others}.", others=named)), tuple(items))


def folded(notices: Iterable[Notice]) -> list[Notice]:
    """Where more than a few notices differ only in their names and numbers, one stands for them all."""
    alike: dict[tuple[str, str], list[Notice]] = {}
    for notice in notices:
        pattern = re.sub(r"'[^']*'|-?\d[\d.]*", "", notice.message) if notice.items else notice.message
        alike.setdefault((notice.level, pattern), []).append(notice)
    kept = []
    for group in alike.values():
        if len(group) > _MOST_ALIKE and all(one.items and one.items[0][1] for one in group):
            kept.append(together(group, [place(one.items[0]) for one in group]))
        else:
            kept += group
    return kept


def _holds_named_items(key: str) -> bool:
    return key == "decay" or (key.endswith("s") and key not in ("analysis", "studies"))


def _is_union_tag(path: Path, index: int) -> bool:
    step = path[index]
    is_name = index == 0 or (index == 1 and _holds_named_items(str(path[0])))
    return not is_name and isinstance(step, str) and step[:1] + step[-1:] in ("()", "[]")


def _sentence(detail: ErrorDetails, model: type[Model]) -> str:
    path, kind, context = detail["loc"], detail["type"], detail.get("ctx", {})
    if kind in ("extra_forbidden", "missing"):
        path, key = path[:-1], path[-1]
    if kind == "extra_forbidden":
        hint = suggestion(str(key), [known for known in _keys_at(model, path) if known != key])
        text = _("the key '{key}' is not understood{hint}: correct or remove it", key=key, hint=hint)
    elif kind == "missing" and isinstance(key, int):
        text = _("lacks entry {number}: add it", number=key + 1)
    elif kind == "missing":
        text = _("lacks the key '{key}': add it", key=key)
    elif kind == "too_short":
        text = ngettext(
            "needs at least {count} entry", "needs at least {count} entries", context["min_length"]
        )
    elif kind == "too_long":
        count = context["actual_length"] or len(detail["input"])  # pydantic stops counting at the limit
        message = _("has {count} entries, and may have {limit} at most: remove some")
        text = message.format(count=count, limit=context["max_length"])
    elif kind in _WANTED:
        wanted = _(_WANTED[kind], **context)
        text = _("must be {wanted}, not {given}", wanted=wanted, given=reprlib.repr(detail["input"]))
    elif kind == "form":  # of `by_key`
        text = _(detail["msg"])
    else:
        text = detail["msg"].removeprefix("Value error, ")
    return f"{place(path)}: {text}" if path else text


def _keys_at(model: type[Model], path: Path) -> list[str]:
    """The keys that the entry at this path may have."""
    models = [model]
    for step in path:
        deeper = [one for key, inner in _fields_of(models) if key == step for one in _models_within(inner)]
        of_kind = [one for one in models if step in get_args(dict(_fields_of([one])).get("kind"))]
        models = deeper or of_kind or models  # a name or a position leads to no other kind of entry
    return [key for key, _ in _fields_of(models)]


def _fields_of(models: Iterable[type[Model]]) -> list[tuple[str, Any]]:
    return [(one.alias or name, one.annotation) for own in models for name, one in own.model_fields.items()]


def _models_within(annotation: Any) -> list[type[Model]]:
    if isinstance(annotation, type) and issubclass(annotation, Model):
        return [annotation]
    return [model for argument in get_args(annotation) for model in _models_within(argument)]
