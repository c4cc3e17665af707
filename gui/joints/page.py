"""The joints page: those of the truss, and one by itself."""

from PySide6.QtWidgets import QTabWidget, QWidget

from gui.document import Document
from gui.forms.controls import Text, scrolling
from gui.forms.item_form import selected
from gui.forms.layout import FLUSH, call_now_and_on, hbox
from gui.joints.alone import LoneJointTab
from gui.joints.ends import Ends
from gui.joints.form import JointForm
from solver.language import _


class TrussTab(QWidget):
    """The members' ends, beside the form of the joints that are selected."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self.ends, self.form = document, Ends(document), JointForm(document)
        hint = _("Select an end to see its joint. An end without one does not slip, and is not checked.")
        self.hint = Text(hint, quiet=True)
        self.ends.setContentsMargins(8, 8, 0, 8)
        hbox((self.ends, 1), (scrolling(self.hint, self.form), 1), on=self, margins=FLUSH)
        call_now_and_on(self._follow, document.selection_changed)

    def _follow(self) -> None:
        has_joints = bool(selected(self.document, "joints"))
        self.form.setVisible(has_joints)
        self.hint.setVisible(not has_joints)


class JointsPage(QTabWidget):
    def __init__(self, document: Document) -> None:
        super().__init__(documentMode=True)
        self.truss, self.alone = TrussTab(document), LoneJointTab(document)
        self.addTab(self.truss, _("In the truss"))
        self.addTab(self.alone, _("By itself"))
        self.setCurrentIndex(0 if document.project.members else 1)
