"""A joint without a truss, as the joint file and the `joint` command have it."""

from pathlib import Path
from typing import Any

from gui.dialogs import file_to_open, file_to_save
from gui.document import Document
from gui.follower import Follower, live_is_off
from gui.forms.controls import Complaint, group, row, scrolling
from gui.forms.history import History, OwnFilePage
from gui.forms.layout import FLUSH, call_now_and_on, hbox, prose, push_button, say
from gui.forms.model_form import ModelForm
from gui.joints.capacities import Capacities
from gui.joints.fields import JointFields, PresetChoice
from gui.joints.sketch import Sketch
from gui.views.notices import texts
from solver.errors import InputError
from solver.language import _, joined, sentence
from solver.project.edits import revised
from solver.project.file import save_file
from solver.project.joints.file import JointFile, load_joint
from solver.project.joints.presets import presets
from solver.project.materials import strength_classes
from solver.studies.joint import joint_capacity
from solver.studies.joint_reliability import JointReliability, joint_reliability
from solver.views.joints import capacity_view, reliability_view

_FILES = _("Joint files (*.json);;All files (*)")
_SETTING = ("load", "direction", "kmod", "age", "timbers", "title")


class LoneJointTab(OwnFilePage):
    """`file` is always one that can be built. It has a history of its own, apart from the truss's."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.history = History(next(iter(presets().values())), self)
        self.path: Path | None = None
        self.runner: Follower[JointReliability] = Follower(
            document,
            lambda _project, file: joint_reliability(file),
            self,
            inputs=lambda: None if self.file.load is None else (self.file,),
            reads=(),
        )
        self.preset, self.complaint = PresetChoice("preset", self._take_preset), Complaint("file.error")
        self.fields = JointFields(is_placed=False)
        self.setting = ModelForm(
            JointFile, _SETTING, choices={"*.class": {name: name for name in strength_classes()}}
        )
        self.headline, self.beta = prose("heading"), prose()
        self.sketch, self.capacities = Sketch(220), Capacities()
        self.buttons = {
            "Open": push_button(_("Open…"), self._ask_to_open),
            "Save": push_button(_("Save as…"), self._ask_to_save),
            "Undo": push_button(_("Undo"), lambda: self.history.move(-1)),
            "Redo": push_button(_("Redo"), lambda: self.history.move(1)),
        }
        head = row(None, *self.buttons.values()), self.complaint, self.headline, self.beta
        results = group(*head, (self.sketch, 1), self.capacities, margin=8)
        inputs = scrolling(row(_("Preset"), self.preset), self.fields)
        hbox((inputs, 2), (scrolling(self.setting), 2), (results, 3), on=self, margins=FLUSH)
        self.fields.all_changed.connect(lambda joints: self._edit(self.fields, joint=joints[0]))
        self.setting.changed.connect(lambda file: self._edit(self.setting, **vars(file)))
        self.runner.changed.connect(self._show_reliability)
        call_now_and_on(self._show, self.history.changed)

    @property
    def file(self) -> JointFile:
        return self.history.present

    def open(self, path: Path) -> None:
        try:
            self._take(load_joint(path))
        except InputError as error:
            self.complaint.say(f"{path.name}: {error}")
        else:
            self.path = path

    def save_to(self, path: Path) -> None:
        try:
            save_file(self.file, path)
        except InputError as error:
            self.complaint.say(error)
        else:
            self.path = path
            self.complaint.say("")

    def _ask_to_open(self) -> None:
        if path := file_to_open(self, _("Open a joint"), self.path or "", _FILES):
            self.open(path)

    def _ask_to_save(self) -> None:
        if path := file_to_save(self, _("Save the joint"), self.path or "joint.json", _FILES):
            self.save_to(path)

    def _take_preset(self, preset: JointFile) -> None:
        self._take(revised(preset, load=self.file.load, kmod=self.file.kmod))

    def _edit(self, form: ModelForm | JointFields, **changes: Any) -> None:
        try:
            self._take(revised(self.file, **changes))
        except InputError as error:
            form.refuse(str(error).removeprefix("joint: "))

    def _take(self, file: JointFile) -> None:
        joint_capacity(file)  # which refuses one that cannot be built
        self.complaint.say("")
        self.history.push(file)

    def _show(self) -> None:
        file, result = self.file, joint_capacity(self.file)
        self.complaint.say("")
        self.show_history(self.history)
        self.fields.set_values([file.joint])
        self.setting.set_value(file)
        self.setting.field("direction").set_placeholder(_("push") if file.joint.is_pushed else _("pull"))
        self.setting.show_fields(
            direction=not file.joint.is_on_wall, age=result.mechanics.corrosion is not None
        )
        self.sketch.display(result)
        self.capacities.display(result)
        self.headline.setText(str(capacity_view(result).verdict or ""))
        self.runner.refresh()
        self._show_reliability()

    def _show_reliability(self) -> None:
        follower, role = self.runner, "stale"
        text = _("Finding β…") if follower.is_busy else live_is_off()
        if self.file.load is None:
            text, role = _("Give it a load to find its β."), "muted"
        elif follower.error:
            text, role = sentence(follower.error), "error"
        elif follower.latest and follower.is_complete:
            view = reliability_view(follower.latest)
            text = joined(str(view.verdict), *map(sentence, texts(view.notices)))
            role = "warning" if view.notices else ""
        say(self.beta, text, role)
