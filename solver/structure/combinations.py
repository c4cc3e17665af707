"""Which actions act together in one year of the reliability analysis, and with which kmod."""

from dataclasses import dataclass
from itertools import chain, product

from solver.errors import InputError
from solver.language import N_, _
from solver.project.actions import Action, Duration
from solver.project.quantity import distribution_of, mean_of
from solver.project.settings import Analysis
from solver.structure.inputs import Inputs, Variable

MOST_COMBINATIONS = 2000

# EN 1995-1-1 Table 3.1, solid timber and glulam, by service class.
_DURATIONS: tuple[Duration, ...] = ("permanent", "long", "medium", "short", "instantaneous")
_SHELTERED = dict(zip(_DURATIONS, (0.6, 0.7, 0.8, 0.9, 1.1), strict=True))
_WET = dict(zip(_DURATIONS, (0.5, 0.55, 0.65, 0.7, 0.9), strict=True))
KMOD = {1: _SHELTERED, 2: _SHELTERED, 3: _WET}

# An action and one of its arrangements.
Pattern = tuple[str, str]


@dataclass(frozen=True)
class TurkstraCombination:
    """The permanent actions, with at most one event at its annual maximum (Turkstra's rule)."""

    leader: str  # the event, as `events` names it; "" for none
    leading: tuple[Pattern, ...]
    companions: tuple[Pattern, ...]
    kmod: float


def kmod_of(analysis: Analysis, duration: Duration) -> float:
    return analysis.kmod or KMOD[analysis.service_class][duration]


def acting_in(actions: dict[str, Action], year: float) -> dict[str, Action]:
    return {name: action for name, action in actions.items() if action.acts_in(year)}


def events(actions: dict[str, Action]) -> dict[str, tuple[str, ...]]:
    """The variable actions that come as one, under the first one's name: all snow is one snowfall."""
    snowfall = tuple(name for name, one in actions.items() if one.kind == "snow" and not one.separate)
    return {
        name: snowfall if name in snowfall else (name,)
        for name, action in actions.items()
        if not action.is_permanent and name not in snowfall[1:]
    }


def annual_combinations(actions: dict[str, Action], analysis: Analysis) -> list[TurkstraCombination]:
    """Each arrangement leads in turn, with every choice of arrangement for its companions.

    It also leads without those whose companion value is only a default, for they may relieve it: a storm
    need not find snow on the roof to hold it down.
    """
    variable = {name: action for name, action in actions.items() if not action.is_permanent}
    patterns = {name: [(name, key) for key in action.usual()] for name, action in variable.items()}
    combinations = []
    # Under one kmod, added weight is worse than none; a wind may only ever relieve.
    adds_weight = any(action.kind != "wind" and mean_of(action.value) > 0 for action in variable.values())
    if analysis.kmod is None or not adds_weight:
        combinations.append(TurkstraCombination("", (), (), kmod_of(analysis, "permanent")))
    for leader, names in events(actions).items():
        kmod = min(kmod_of(analysis, variable[name].load_duration) for name in names)
        others = [
            one for one in variable if one not in names and _accompanies(variable[one], actions[leader])
        ]
        stated = [other for other in others if variable[other].companion is not None]
        groups = [others] if stated == others else [others, stated]
        choices = (product(*(patterns[name] for name in (*names, *group))) for group in groups)
        for choice in chain.from_iterable(choices):
            combinations.append(TurkstraCombination(leader, choice[: len(names)], choice[len(names) :], kmod))
            if len(combinations) > MOST_COMBINATIONS:
                message = N_(
                    "the actions and their arrangements make more than {most} combinations: remove "
                    "arrangements that cannot govern"
                )
                raise InputError(_(message, most=MOST_COMBINATIONS))
    return combinations


def yearly_row(inputs: Inputs, actions: dict[str, Action], name: str, leads: bool) -> int:
    """The row of a variable action's annual maximum, or of its companion value. One draw serves an event."""
    owner = next(first for first, names in events(actions).items() if name in names)
    key, quantity = ("value", actions[name].value) if leads else ("companion", actions[name].companion_value)
    return inputs.add(Variable(("actions", owner), key, "", distribution_of(quantity)))


def _accompanies(companion: Action, leading: Action) -> bool:
    if leading.category == "H" and companion.kind in ("snow", "wind"):  # EN 1991-1-1 3.3.2
        return False
    return mean_of(companion.companion_value) != 0
