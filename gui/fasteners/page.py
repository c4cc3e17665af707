"""The fasteners page: a tab for each study."""

from PySide6.QtWidgets import QTabWidget

from gui.document import Document
from gui.fasteners.forms import BoltForm, DowelForm
from gui.fasteners.tab import Kind, StudyTab
from solver.language import N_, _
from solver.project.fastener_files import example_bolts, example_dowels
from solver.studies.bolts.start import load_bolt_study, rods, study_of_rod
from solver.studies.bolts.study import bolt_study
from solver.studies.dowel_study.start import dowel_joints, load_dowel_study, study_of_joint
from solver.studies.dowel_study.study import dowel_study
from solver.views.bolts import bolt_view
from solver.views.dowels import dowel_view

_BOLTS = Kind(
    key="bolts",
    noun=N_("bolt study"),
    examples=example_bolts,
    load=load_bolt_study,
    parts=rods,
    of_part=study_of_rod,
    run=bolt_study,
    view=bolt_view,
)
_DOWELS = Kind(
    key="dowels",
    noun=N_("dowel study"),
    examples=example_dowels,
    load=load_dowel_study,
    parts=dowel_joints,
    of_part=study_of_joint,
    run=dowel_study,
    view=dowel_view,
)


class FastenersPage(QTabWidget):
    def __init__(self, document: Document) -> None:
        super().__init__(documentMode=True)
        self.bolts = StudyTab(document, _BOLTS, BoltForm())
        self.dowels = StudyTab(document, _DOWELS, DowelForm())
        self.addTab(self.bolts, _("Life of a bolt or tie rod"))
        self.addTab(self.dowels, _("Dependence in a dowel joint"))
