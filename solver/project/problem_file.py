"""The problem file: random variables, typed limit states and their system."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal

from pydantic import Field

from solver.errors import InputError
from solver.language import N_, _, suggestion
from solver.probability.copulas import Copula
from solver.probability.formula import Formula, is_name
from solver.probability.formula_problem import FormulaProblem
from solver.probability.joint import JointDistribution, Link
from solver.probability.systems import System
from solver.project.fields import Filed, Model, Name, Number
from solver.project.file import FilePath, check_format, read_json
from solver.project.messages import parse
from solver.project.quantity import Quantity, distribution_of

MOST_VARIABLES = 1000
MOST_LIMIT_STATES = 200
MOST_PAIRS = 5000
MOST_TEXT = 200_000  # characters in all formulas together
MOST_SYSTEM_ENTRIES = 2000
DEEPEST_SYSTEM = 20


class CopulaPair(Model):
    between: tuple[Name, Name]
    family: Literal["gaussian", "gumbel", "clayton", "frank"]
    parameter: Number
    rotation: Literal[0, 90, 180, 270] = 0


class ProblemFile(Filed):
    """Valid means well formed, so that a draft can be saved. `build` checks that it makes sense."""

    variables: Annotated[dict[Name, Quantity], Field(max_length=MOST_VARIABLES)] = {}
    correlation: Annotated[
        tuple[tuple[Name, Name, Annotated[Number, Field(ge=-1, le=1)]], ...], Field(max_length=MOST_PAIRS)
    ] = ()
    copulas: Annotated[tuple[CopulaPair, ...], Field(max_length=MOST_VARIABLES)] = ()
    limit_states: Annotated[dict[Name, str], Field(max_length=MOST_LIMIT_STATES)] = {}
    # A name, or {"series" or "parallel": [systems]}.
    system: Any = None

    def as_json(self) -> dict[str, Any]:
        return {"format": 1, "variables": {}, "limit_states": {}} | super().as_json()

    def build(self) -> FormulaProblem:
        """All the limit states as one problem, or an InputError that names what is wrong."""
        if not self.limit_states:
            raise InputError(_('the problem has no \'limit_states\': add one, such as "g": "R - S"'))
        if sum(map(len, self.limit_states.values())) > MOST_TEXT:
            raise InputError(
                _("the formulas together are over {most} characters long: shorten them", most=MOST_TEXT)
            )
        return FormulaProblem(self.joint(), {name: self.formula(name) for name in self.limit_states})

    def joint(self) -> JointDistribution:
        for name in self.variables:
            if not is_name(name):
                message = _(
                    "variable '{name}': a formula could not use this name. Use letters, digits and _ only, "
                    "and begin with a letter"
                )
                raise InputError(message.format(name=name), [("variables", name)])
        for number, (first, second, _value) in enumerate(self.correlation, 1):
            self._check_pair(_("correlation {number}", number=number), (first, second))
        marginals = {name: distribution_of(quantity) for name, quantity in self.variables.items()}
        return JointDistribution(marginals, self.correlation, self._links())

    def formula(self, name: str) -> Formula:
        try:
            return Formula(self.limit_states[name], self.variables)
        except InputError as error:
            raise InputError(
                _("limit state '{name}': {error}", name=name, error=error), [("limit_states", name)]
            ) from None

    def system_modes(self) -> list[str]:
        """The limit states that the system holds, in the file's order."""
        if self.system is None:
            return list(self.limit_states)
        names = list(self._names_in(self.system, 0))
        if len(names) > MOST_SYSTEM_ENTRIES:
            raise InputError(_("the system has over {most} entries: simplify it", most=MOST_SYSTEM_ENTRIES))
        return [name for name in self.limit_states if name in names]

    def build_system(self) -> System:
        """Its columns are those of `system_modes`."""
        modes = self.system_modes()
        system = _system({"series": modes} if self.system is None else self.system, modes)
        return system if isinstance(system, System) else System("series", (system,))

    def _links(self) -> Iterator[Link]:
        for number, pair in enumerate(self.copulas, 1):
            self._check_pair(_("copula {number}", number=number), pair.between)
            first, second = pair.between
            try:
                copula = Copula(pair.family, pair.parameter, pair.rotation)
            except InputError as error:
                message = _("copula between '{first}' and '{second}': {error}")
                raise InputError(message.format(first=first, second=second, error=error)) from None
            yield first, second, copula

    def _check_pair(self, place: str, names: tuple[str, str]) -> None:
        for name in names:
            if name not in self.variables:
                hint = suggestion(name, self.variables)
                text = N_("{place}: '{name}' is not a variable{hint}: correct it, or add the variable")
                raise InputError(_(text, place=place, name=name, hint=hint))

    def _names_in(self, system: Any, depth: int) -> Iterator[str]:
        check_depth(depth)
        if isinstance(system, str):
            if system not in self.limit_states:
                hint = suggestion(system, self.limit_states)
                text = N_("system: '{system}' is not a limit state{hint}: correct it, or add it")
                raise InputError(_(text, system=system, hint=hint))
            yield system
            return
        if not isinstance(system, dict) or len(system) != 1:
            raise InputError(
                _("system: each part must be a limit state's name, or one 'series' or 'parallel' list")
            )
        ((kind, parts),) = system.items()
        if kind not in ("series", "parallel"):
            raise InputError(
                _("system: the key '{kind}' is not understood: write 'series' or 'parallel'", kind=kind)
            )
        if not isinstance(parts, list) or not parts:
            raise InputError(
                _("system: '{kind}' needs a list of one or more parts, in square brackets", kind=kind)
            )
        for part in parts:
            yield from self._names_in(part, depth + 1)


def check_depth(depth: int) -> None:
    if depth > DEEPEST_SYSTEM:
        raise InputError(_("the system is nested more than {most} deep: simplify it", most=DEEPEST_SYSTEM))


def _system(entry: Any, modes: Sequence[str]) -> System | int:
    if isinstance(entry, str):
        return modes.index(entry)
    ((kind, parts),) = entry.items()
    return System(kind, tuple(_system(part, modes) for part in parts))


def load_problem(path: FilePath) -> ProblemFile:
    """Reads the problem file at `path`; an InputError names whatever is wrong in it."""
    return problem_from_json(read_json(path))


def problem_from_json(data: Any) -> ProblemFile:
    """`data` is a problem file's content, as `json.load` gives it."""
    check_format(data)
    if "nodes" in data and "limit_states" not in data:
        raise InputError(_("this is a truss project, and has no 'limit_states': use `kingpost assess` on it"))
    problem = parse(ProblemFile, data)
    problem.system_modes()
    return problem
