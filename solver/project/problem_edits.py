"""Edits of a problem file, and its system in words. Each edit returns a new problem."""

import json
import re
from collections.abc import Iterable, Mapping
from itertools import count
from typing import Any, TypeVar

from solver.errors import InputError
from solver.language import _
from solver.probability.formula import is_name, with_name_changed
from solver.probability.joint import Correlation
from solver.project.edits import revised
from solver.project.problem_file import ProblemFile, check_depth

Value = TypeVar("Value")

_WORDS = {"series": "or", "parallel": "and"}
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|[^\s()"]+|\S')


def free_name(stem: str, taken: Iterable[str]) -> str:
    names = set(taken)
    return next(name for number in count(1) if (name := f"{stem}{number}") not in names)


def with_variable(problem: ProblemFile, old: str, new: str, quantity: Any) -> ProblemFile:
    """Gives the variable `old`, which need not exist, the name `new` and a `quantity` as in the file.

    A new name is carried into the formulas and the dependences.
    """
    if new != old and not is_name(new):
        raise InputError(_("use letters, digits and _ only, and begin with a letter"))

    def pair(names: Iterable[str]) -> tuple[str, ...]:
        return tuple(new if name == old else name for name in names)

    return revised(
        problem,
        variables=_replaced(problem.variables, old, new, quantity),
        correlation=[(*pair((a, b)), value) for a, b, value in problem.correlation],
        copulas=[dict(copula) | {"between": pair(copula.between)} for copula in problem.copulas],
        limit_states={name: with_name_changed(g, old, new) for name, g in problem.limit_states.items()},
    )


def without_variable(problem: ProblemFile, name: str) -> ProblemFile:
    return revised(
        problem,
        variables={key: value for key, value in problem.variables.items() if key != name},
        correlation=[entry for entry in problem.correlation if name not in entry[:2]],
        copulas=[copula for copula in problem.copulas if name not in copula.between],
    )


def with_limit_state(problem: ProblemFile, old: str, new: str, formula: str) -> ProblemFile:
    limit_states = _replaced(problem.limit_states, old, new, formula)
    system = _with_part(problem.system, old, new)
    if old not in problem.limit_states and system == {"parallel": list(problem.limit_states)}:
        system = {"parallel": list(limit_states)}
    return revised(problem, limit_states=limit_states, system=system)


def without_limit_state(problem: ProblemFile, name: str) -> ProblemFile:
    limit_states = {key: value for key, value in problem.limit_states.items() if key != name}
    return revised(problem, limit_states=limit_states, system=_with_part(problem.system, name, None))


def with_correlations(problem: ProblemFile, correlations: Iterable[Correlation]) -> ProblemFile:
    """`correlations`, each two names and Pearson's coefficient, replace those of the same pairs."""
    by_pair = {frozenset(entry[:2]): entry for entry in (*problem.correlation, *correlations)}
    return revised(problem, correlation=list(by_pair.values()))


def system_in_words(system: Any, nested: bool = False) -> str:
    """Such as `g3 or (g1 and g2)`, which says when the system fails."""
    if isinstance(system, str):
        plain = is_name(system) and system.lower() not in _WORDS.values()
        return system if plain else json.dumps(system, ensure_ascii=False)
    ((kind, parts),) = system.items()
    text = f" {_WORDS[kind]} ".join(system_in_words(part, nested=True) for part in parts)
    return f"({text})" if nested else text


def with_system_in_words(problem: ProblemFile, text: str) -> ProblemFile:
    tokens = _TOKEN.findall(text)[::-1]
    system = _read_system(tokens, "series", 0) if tokens else None
    if tokens:
        raise InputError(
            _("'{word}' is not understood: join the limit states with 'and' or 'or'", word=tokens[-1])
        )
    problem = revised(problem, system=system)
    problem.system_modes()
    return problem


def _read_system(tokens: list[str], kind: str, depth: int) -> Any:
    parts = []
    while True:
        part = _read_system(tokens, "parallel", depth) if kind == "series" else _read_part(tokens, depth)
        parts.append(part)
        if not tokens or tokens[-1].lower() != _WORDS[kind]:
            return parts[0] if len(parts) == 1 else {kind: parts}
        tokens.pop()


def _read_part(tokens: list[str], depth: int) -> Any:
    check_depth(depth)
    if not tokens:
        raise InputError(_("the system ends too early: add a limit state's name"))
    token = tokens.pop()
    if token == "(":
        part = _read_system(tokens, "series", depth + 1)
        if not tokens or tokens.pop() != ")":
            raise InputError(_("a bracket is not closed: add ')'"))
        return part
    try:
        return json.loads(token) if token.startswith('"') else token
    except ValueError:
        raise InputError(_("a name in quotes is not closed, or holds a stray \\: correct it")) from None


def _replaced(entries: Mapping[str, Value], old: str, new: str, value: Value) -> dict[str, Value]:
    if new != old and new in entries:
        raise InputError(_("the name '{new}' is taken: choose another", new=new))
    return {new if key == old else key: entry for key, entry in entries.items()} | {new: value}


def _with_part(system: Any, old: str, new: str | None) -> Any:
    if not isinstance(system, dict):
        return new if system == old else system
    ((kind, parts),) = system.items()
    kept = [renamed for part in parts if (renamed := _with_part(part, old, new)) is not None]
    return {kind: kept} if kept else None
