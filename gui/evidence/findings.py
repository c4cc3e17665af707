"""The form for all that is known from the site."""

from typing import Annotated

from gui.document import Document
from gui.forms.field import ChoiceField, Host
from gui.forms.model_form import ModelForm
from gui.forms.spec import Spec
from solver.errors import InputError
from solver.language import N_, _
from solver.project.edits import revised
from solver.project.evidence import Inspection, Measurement, ProofLoad
from solver.project.fields import About, Model
from solver.project.model import Project
from solver.project.references import Path
from solver.structure.actions import all_actions
from solver.structure.names import shown_name

_VARIABLE = "variable_actions"
_KINDS = {
    "core": N_("Core's density (kg/m³)"),
    "wave": N_("Stress wave (m/s)"),
    "density": N_("Density (kg/m³)"),
    "E": N_("Stiffness E (MPa)"),
}


class _Findings(Model):
    inspections: Annotated[tuple[Inspection, ...], About("Inspections", help="Depths of decay.")] = ()
    measurements: Annotated[
        tuple[Measurement, ...], About("Measurements", help="Cores, stress waves, density or stiffness.")
    ] = ()
    proof_loads: Annotated[tuple[ProofLoad, ...], About("Proof loads", help="Loads that it has borne.")] = ()


class FindingsForm(ModelForm):
    def __init__(self, document: Document) -> None:
        super().__init__(
            _Findings,
            choices={"measurements.*.kind": _KINDS},
            placeholders={"measurements.*.moisture": "12"},
            editors={"proof_loads.*.action": _ActionField},
        )
        self.bind(document, _("Edit the evidence"), lambda old, findings: revised(old, **dict(findings)))

    def show_project(self, project: Project) -> None:
        self.set_names(
            {"decay": [*project.decay], "members": [*project.members], _VARIABLE: _variable(project)}
        )
        lists = {key: getattr(project, key) for key in _Findings.model_fields}
        self.set_value(_Findings(**lists))


class _ActionField(ChoiceField):
    """The choice includes the actions that are worked out from the roof, which the project does not list."""

    def __init__(self, host: Host, spec: Spec, path: Path) -> None:
        super().__init__(host, spec.described(refers=_VARIABLE), path)

    def title(self, name: str) -> str:
        return shown_name(name)


def _variable(project: Project) -> list[str]:
    try:
        actions = all_actions(project)
    except InputError:
        actions = project.actions
    return [name for name, action in actions.items() if not action.is_permanent]
