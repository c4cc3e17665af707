"""The pages and menu entries beside the drawing. Each is imported when first used, to start quickly."""

from typing import NamedTuple

from solver.language import N_
from solver.views.registry import QUESTIONS, Question


class Page(NamedTuple):
    """`target` is "module:class", a widget made from the document and `arguments`."""

    about: Question
    target: str
    arguments: tuple[object, ...] = ()


class MenuEntry(NamedTuple):
    """`target` is "module:function", called with the document and the window."""

    menu: str
    title: str
    target: str
    shortcut: str = ""


GROUPS = N_("Describe"), N_("Check"), N_("Understand"), N_("Decide"), N_("Deliver"), N_("Tools")

_GENERIC = "gui.views.page:QuestionPage"
# The pages that have forms or drawings of their own.
_CUSTOM = {
    "tables": "gui.tables.page:TablesPage",
    "report": "gui.report.page:ReportPage",
    "roof": "gui.roof.page:RoofPage",
    "site": "gui.site.page:SitePage",
    "loads": "gui.roof_loads.page:RoofLoadsPage",
    "joints": "gui.joints.page:JointsPage",
    "evidence": "gui.evidence.page:EvidencePage",
    "instruments": "gui.instruments.page:InstrumentsPage",
    "fitting": "gui.fitting.page:FittingPage",
    "eurocode": "gui.code_check.page:CodeCheckPage",
    "life": "gui.service_life.page:ServiceLifePage",
    "sensitivity": "gui.sensitivity.page:SensitivityPage",
    "robustness": "gui.diagram.page:SystemPage",
    "repairs": "gui.repairs.page:RepairsPage",
    "plan": "gui.plan.page:PlanPage",
    "spare": "gui.repairs.spare:SparePage",
    "fasteners": "gui.fasteners.page:FastenersPage",
    "formulas": "gui.limit_states.page:LimitStatesPage",
}
# Three pages ask nothing of the solver, and so are not in its registry.
DRAWING = Question("truss", N_("Truss"), N_("The drawing, with its decay and its results"),
                   "Describe", "mdi6.home-roof")  # fmt: skip
_TABLES = Question("tables", N_("Tables"), N_("Nodes, members and faults as tables that take a paste"),
                   "Describe", "mdi6.table")  # fmt: skip
_REPORT = Question("report", N_("Report"), N_("The assessment as a document"),
                   "Deliver", "mdi6.file-document-outline")  # fmt: skip

PAGES = [
    Page(one, _GENERIC, (one,)) if one.is_generic("page") else Page(one, _CUSTOM[one.key])
    for group in GROUPS
    for one in (_TABLES, *QUESTIONS, _REPORT)
    if one.group == group
]

MENU_ENTRIES = (
    MenuEntry("File", N_("New from &template…"), "gui.forms.template_dialog:new_from_template", "Ctrl+T"),
    MenuEntry("File", N_("&Import DXF…"), "gui.drawings.dxf:import_drawing", "Ctrl+I"),
    MenuEntry("File", N_("&Export DXF…"), "gui.drawings.dxf:export_drawing"),
    MenuEntry("File", N_("Trace over a &picture…"), "gui.drawings.backdrop:choose_backdrop"),
)
