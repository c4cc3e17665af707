"""What is said of a joint, and how the same words of several joints are said once."""

from collections import defaultdict
from dataclasses import replace

from solver.errors import InputError, Item, Notice, Unchecked
from solver.language import _, capital, listed
from solver.project.by_part import item_in
from solver.project.layout import Layout
from solver.structure.notices import merged_notices


def refusal(name: str, reason: str) -> InputError:
    return InputError(_opening(name) + reason, _items(name))


def notice(name: str, text: str, is_warning: bool = True) -> Notice:
    return Notice(
        "warning" if is_warning else "assumption", f"{capital(_opening(name))}{text}.", _items(name)
    )


def unchecked(name: str, what: str) -> Notice:
    return Unchecked(**vars(notice(name, _("Kingpost does not check {what}", what=what), False)))


def _opening(name: str) -> str:
    return _("joint '{name}': ", name=name) if name else _("joint: ")


def _items(name: str) -> tuple[Item, ...]:
    return (("joints", name),) if name else ()


def grouped(notices: list[Notice]) -> list[Notice]:
    """One notice for the joints of which the same is said."""
    alike: dict[tuple[str, str], list[Notice]] = defaultdict(list)
    for each in notices:
        alike[each.level, each.message.removeprefix(capital(_opening(each.items[0][1])))].append(each)
    return [same[0] if len(same) == 1 else _of_all(text, same) for (_level, text), same in alike.items()]


def grouped_in(layout: Layout, notices: list[Notice]) -> list[Notice]:
    """As `grouped`; what is said of several trusses of a whole roof is said once."""
    by_truss: dict[str, list[Notice]] = defaultdict(list)
    for each in notices:
        truss = layout.truss_of(each.items[0][1])
        plain = each.message.replace(f"'{truss}/", "'") if truss else each.message
        items = tuple((key, layout.plain(name)) for key, name in each.items)
        by_truss[truss].append(replace(each, message=plain, items=items))
    said = {truss: grouped(own) for truss, own in by_truss.items()}
    return list(merged_notices(said, lambda truss, *item: item_in(truss, item)[1], len(layout.trusses)))


def _of_all(text: str, same: list[Notice]) -> Notice:
    items = tuple(each.items[0] for each in same)
    message = _("Each of the joints {names}: {text}", names=listed(item[1] for item in items), text=text)
    return replace(same[0], message=message, items=items)
