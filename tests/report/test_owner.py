"""The client's pages: plain, complete, and never more reassuring than the result."""

import io
import re
import shutil
import subprocess
from dataclasses import replace

import docx
import pytest
from python_calamine import CalamineWorkbook

from solver import language
from solver.errors import NoResultError, Notice
from solver.probability.estimate import Probability
from solver.project.edits import rename, revised
from solver.questions.repairs.result import Comparison, Option
from solver.report.kinds import LANGUAGES
from solver.report.making import compose, make_report
from solver.report.model import Figure
from solver.report.owner import TRANSLATED, first_page
from solver.report.owner_drawing import levels
from solver.report.titles import OPTIONAL_SECTIONS
from solver.report.writers import report_content
from solver.report.writers.pdf import page_images
from solver.views.model import Bullets, Callout, KeyFigures, Table
from solver.views.owner.situation import situation
from solver.views.owner.steps import steps
from solver.views.owner.verdict import entry
from tests.report.client_roofs import DATED, JOB, barn_roof, calm, example, mended_barn, triangle

JARGON = re.compile(r"β|utilis|kmod|\bpf\b|\bEN \d|reliab|\(\d\.\d+\)|clause|target", re.IGNORECASE)
SHORT = {"built": 2026, "assessed": 2026, "until": 2028}
SAFE, UNSAFE = 1e-6, 1e-2  # the target, β 3.3, is 4.83e-4


def found(project, **options):
    return list(make_report(project, kind="owner", cov=0.5, threads=1, **options))[-1].findings


def texts(blocks):
    for block in blocks:
        match block:
            case Table():
                yield from (str(cell) for row in block.rows for cell in row)
            case KeyFigures():
                yield from (str(cell) for entry in block.entries for cell in entry)
            case Bullets():
                yield from block.items
            case Callout():
                yield str(block)
            case _:
                yield getattr(block, "text", getattr(block, "caption", ""))


class Page:
    def __init__(self, findings):
        self.blocks = first_page(findings)
        self.text = "\n".join(texts(self.blocks)).replace("\u00a0", " ")
        self.verdict, *self.after = self.all(Callout)
        self.entry, self.act, self.cost, self.chance = (
            str(one[1]) for one in self.all(KeyFigures)[0].entries
        )
        self.steps = [list(map(str, row)) for row in self.all(Table)[0].rows]

    def all(self, kind):
        return [one for one in self.blocks if isinstance(one, kind)]

    def when(self, words):
        return [row[0] for row in self.steps if words in row[1]]


def curve(result, *chances, **changes):
    annual = tuple(Probability(pf, 0.05) for pf in chances)
    return replace(result, **{"annual": annual, "uncredited": (), "converged": True, "notices": ()} | changes)


@pytest.fixture(scope="module")
def sound():
    """It passes the Eurocode check."""
    return found(triangle(timeline=SHORT | {"until": 2029}, job=DATED))


@pytest.fixture(scope="module")
def mended():
    return found(calm(mended_barn(job=JOB, timeline=SHORT)), scenario="Mend")


@pytest.fixture(scope="module")
def barn(mended):
    baseline = mended.repairs.baseline
    return replace(mended, scenario=None, assessment=baseline, repairs=None, project=baseline.project)


@pytest.fixture(scope="module")
def church():
    return found(calm(example("church", job=JOB, timeline=SHORT | {"until": 2026})))


@pytest.fixture(scope="module")
def roof():
    return found(calm(barn_roof(job=JOB, timeline=SHORT | {"until": 2026})))


@pytest.mark.parametrize(
    ("chances", "tone", "words", "act", "band"),
    [
        ([SAFE] * 4, "warning", "safe enough until 2029", "No repair due", [0, 0, 0, 0]),
        ([SAFE, SAFE, UNSAFE, UNSAFE], "warning", "by the end of 2027", "By the end of 2027", [0, 0, 2, 2]),
        ([UNSAFE] * 4, "error", "is not safe enough", "Now", [2, 2, 2, 2]),
        ([4.7e-4] * 4, "error", "very limit", "Now", [1, 1, 1, 1]),
    ],
)
def test_the_verdict_follows_the_curve(sound, chances, tone, words, act, band):
    given = replace(sound, assessment=curve(sound.assessment, *chances))
    page = Page(given)
    assert (page.verdict.tone, words in page.verdict.title, page.act) == (tone, True, act)
    assert page.when("Keep people out") == ["Now"] * (tone == "error")
    assert page.entry == ("No" if tone == "error" else "Yes")
    assert list(levels(situation(given.project, given.assessment, ()).today).values()) == band


def test_green_needs_checked_joints_and_no_warning(sound):
    given = replace(sound, assessment=curve(sound.assessment, *[SAFE] * 4))
    assert "could be the weakest point: all the joints" in Page(given).text
    quiet = replace(given, problems=(), frame=NoResultError(""), check=NoResultError(""))
    assert Page(quiet).verdict.tone == "good"
    warned = Page(replace(quiet, problems=(Notice("warning", "β is odd"),))).verdict
    assert (warned.tone, "1 doubt that could change" in warned.text) == ("warning", True)


@pytest.mark.parametrize(("chance", "tone"), [(SAFE, "warning"), (UNSAFE, "error")])
def test_an_unconverged_run_clears_nothing(sound, chance, tone):
    page = Page(replace(sound, assessment=curve(sound.assessment, *[chance] * 4, converged=False)))
    assert (page.verdict.tone, page.verdict.title[:14], page.chance) == (tone, "No firm result", "Not known")
    assert page.entry == ("No" if chance == UNSAFE else "Ask first")
    assert page.when("complete the calculation") == ["Now"]
    assert page.when("Keep people out") == ["Now"] * (chance == UNSAFE)
    assert Page(replace(sound, assessment=NoResultError("none"))).verdict.title.startswith("No firm result")


def test_the_credit_for_having_stood_does_not_put_off_the_date(sound):
    bare = tuple(Probability(pf, 0.05) for pf in (1e-4, UNSAFE, UNSAFE, UNSAFE))
    page = Page(replace(sound, assessment=curve(sound.assessment, *[SAFE] * 4, uncredited=bare)))
    assert page.act == "By the end of 2026"
    assert "as they are now, 1 in 10,000 applies" in page.verdict.text


@pytest.mark.parametrize(
    ("date", "act", "entry", "inspection"),
    [
        ("2026-09-01", "By the end of 2026", "Yes", "By the end of 2027"),
        ("2026-12-25", "Now", "Ask first", "By the end of 2027"),
        ("2028-06-01", "Now", "Ask first", "Now"),
    ],
)
def test_deadlines_count_from_the_reports_date(sound, date, act, entry, inspection):
    project = revised(sound.project, job={"date": date})
    page = Page(replace(sound, project=project, assessment=curve(sound.assessment, SAFE, *[UNSAFE] * 3)))
    assert (page.act, page.entry, page.when("Have the roof inspected")) == (act, entry, [inspection])
    assert page.when("confirm the joints") == ["Within three months"]


def test_a_part_that_can_wait_has_its_own_date(sound):
    state = situation(sound.project, curve(sound.assessment, *[UNSAFE] * 4), ())
    first, second = (("members", name) for name in list(sound.project.members)[:2])
    today = replace(state.today, weak=(first, second), later={second: 2050})
    dates = {one.date: one.text for one in steps(replace(state, today=today), [], 8) if "‘" in one.text}
    assert (f"‘{first[1]}’" in dates["Now"], f"‘{second[1]}’" in dates["Now"]) == (True, False)
    assert re.search(f"before 2050.*‘{second[1]}’", dates["Later"])


def test_a_failed_check_leads_however_low_the_chance(barn):
    page = Page(replace(barn, assessment=curve(barn.assessment, *[SAFE] * 3)))
    assert (page.verdict.tone, page.act, page.cost) == ("error", "Now", "Not known")
    assert "weaker than the building standards" in page.verdict.title
    assert page.when("repaired or strengthened: Notched joint ‘left heel’") == ["Now"]
    assert "work is due although the chance of a break is within its limit" in page.verdict.text
    assert (page.entry, "even under its own weight" in page.verdict.text) == ("Ask first", True)
    state = situation(barn.project, curve(barn.assessment, *[SAFE] * 3), ())
    today = replace(state.today, checks=(replace(state.today.checks[-1], is_overweight=False),))
    assert entry(replace(state, today=today))[0] == "For now"
    assert "‘left heel’ (at the foot of a main sloping timber): below the standards" in page.text
    assert "‘left rafter’ (main sloping timber): rot about 15 mm deep in 2026, and spreading" in page.text
    assert "Tie beam ‘tie’ (bottom beam of the frame): rot about 12 mm" in page.text
    assert ("Yellow: rot that must be stopped" in page.text, "Black" in page.text) == (True, False)


def test_without_a_repair_it_says_so_and_what_to_do(church):
    page = Page(church)
    assert page.when("No repair has been designed yet") == ["Now"]
    assert "The work has not been priced yet" in page.text
    assert "above all where ‘king post’ is held" in page.text
    assert "(1) Pegged joint ‘post foot’: below the standards" in page.text


def test_a_scenario_shows_the_roof_without_it_first_and_adds_up_the_cost(mended):
    page = Page(mended)
    assert page.verdict.tone == "error"
    assert "safe enough until 2028" in page.after[0].text
    assert page.cost == "€16,300"  # 1800 + 2 × 5250, and a scaffold of 2000 in each of two years
    assert page.when("Strengthen the joint") == ["Before 2027"] * 2


def test_work_that_is_too_late_or_too_little_says_so(mended):
    def page(project):
        plan = project.model_copy(update={"scenario": "Mend"})
        return Page(replace(mended, project=project, assessment=replace(mended.assessment, project=plan)))

    assert page(calm(mended_barn(2028, timeline=SHORT, job=JOB))).when("planned too late") == ["Now"]
    little = page(revised(mended.project, scenarios={"Mend": {"repairs": ["new gutter"]}}))
    assert little.when("not enough by itself") == ["Now"]
    assert (little.after[0].tone, little.cost) == ("error", "Over €3,800")


def test_a_load_that_a_sound_roof_cannot_take_leads_the_page(sound):
    load = {"kind": "load", "year": 2028, "q": 4, "spacing": 3}
    project = revised(sound.project, repairs={"panels": load}, scenarios={"Solar": {"repairs": ["panels"]}})
    page = Page(found(project, scenario="Solar"))
    assert page.verdict.tone == "error"
    assert page.verdict.title == "With the proposed changes: The roof is not safe enough."
    assert page.when("Do not go ahead") == ["Not yet"]
    assert (page.after[0].tone, page.after[0].title) == ("error", "May ‘panels’ go ahead? No.")
    untried = Page(replace(sound, project=project))
    assert "does not allow for the proposed new load" in untried.verdict.text
    assert untried.after[0].title == "May ‘panels’ go ahead? Not yet."


def compared(given, project, baseline, useful):
    """The page, where only the `useful` scenarios keep the target."""
    options = [Option("", (), 0.0, (), baseline, baseline)]
    for name, scenario in project.scenarios.items():
        own = curve(baseline, *[SAFE] * 4) if name in useful else curve(baseline, SAFE, SAFE, UNSAFE, UNSAFE)
        own = replace(own, project=project.model_copy(update={"scenario": name}))
        cost = sum(project.repairs[one].cost for one in scenario.repairs)
        options.append(Option(name, tuple(scenario.repairs), cost, (), own, baseline))
    comparison = Comparison(project, tuple(project.scenarios), tuple(options))
    return Page(replace(given, project=project, assessment=baseline, repairs=comparison))


def test_a_proposed_load_is_answered_with_the_repairs_that_allow_it(sound):
    repairs = {
        "panels": {"kind": "load", "year": 2026, "q": 0.01, "spacing": 1, "cost": 0},
        "new tie": {"kind": "replace", "member": "tie", "year": 2026, "cost": 900},
    }
    scenarios = {"Alone": {"repairs": ["panels"]}, "Both": {"repairs": list(repairs)}}
    project = revised(sound.project, repairs=repairs, scenarios=scenarios)
    weak, strong = (curve(sound.assessment, SAFE, SAFE, pf, pf, project=project) for pf in (UNSAFE, SAFE))
    page = compared(sound, project, weak, ["Both"])
    assert page.after[0].title == "May ‘panels’ go ahead? Only after repairs."
    assert "‘Both’ must be done first. They are listed below. Cost: 900." in page.after[0].text
    assert (page.cost, page.when("‘new tie’"), page.when("‘panels’")) == (
        "900",
        ["Now"],
        ["After the repairs"],
    )
    page = compared(sound, project, strong, ["Both"])  # the roof itself needs nothing
    assert (page.act, "Cost: 900." in page.after[0].text) == ("No repair due", True)
    assert "go ahead? Yes" in compared(sound, project, strong, scenarios).after[0].title
    page = compared(sound, project, weak, [])
    assert (page.after[0].title[-3:], page.cost) == ("No.", "Not known")


def test_the_work_is_the_cheapest_scenario_that_helps(sound):
    repairs = {
        name: {"kind": "replace", "member": "tie", "year": 2027, "cost": cost}
        for name, cost in (("a", 1), ("b", 20), ("c", 300))
    }
    project = revised(
        sound.project, repairs=repairs, scenarios={name: {"repairs": [name]} for name in repairs}
    )
    baseline = curve(sound.assessment, SAFE, SAFE, UNSAFE, UNSAFE, project=project)
    assert compared(sound, project, baseline, "bc").cost == "20"
    page = compared(sound, project, baseline, "")
    assert page.when("is shown to be enough. In question: ‘a’, ‘b’ and ‘c’.") == ["By the end of 2027"]


def test_without_a_scenario_the_best_plan_gives_the_work(sound):
    rot = {"member": "tie", "from": 2, "to": 3, "faces": {"top": {"depth": 0, "rate": 50}}}
    repairs = {"felt": {"kind": "dry", "year": 2029, "drying": 0, "cost": 100}}
    costs = {"failure": 1e6, "currency": "GBP"}
    findings = found(revised(sound.project, decay={"rot": rot}, repairs=repairs, costs=costs))
    year, page = findings.answers["plan"].repairs["felt"], Page(findings)
    assert year < 2029
    assert page.when("Stop the water getting in: ‘felt’") == ["Now" if year == 2026 else f"Before {year}"]
    assert page.cost == "£100"


def test_a_whole_roof_names_its_trusses_and_purlins(roof):
    text = "\n".join(texts(compose(roof, []).sections[0].blocks))
    assert "Principal rafter ‘left rafter’ in truss T2 (main sloping timber): rot about 15 mm" in text
    assert "Truss ‘T2’, and the roof seen from above" in text
    assert not re.search("T\\d/|sideways|gable", text)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler")
@pytest.mark.parametrize("name", ["barn", "church", "mended", "roof"])
def test_the_first_page_is_one_page_without_jargon(name, request):
    findings = replace(request.getfixturevalue(name), kind="full", omitted=frozenset(OPTIONAL_SECTIONS))
    pdf = report_content(report := compose(findings, []), "a.pdf")[0]
    page = subprocess.run(["pdftotext", "-l", "1", "-", "-"], input=pdf, capture_output=True, check=True)
    text = " ".join(page.stdout.decode().split())
    assert "The section ‘Limits’ has the details." in text
    assert not JARGON.search(text)
    assert sum(isinstance(one, Figure) for one in report.sections[0].blocks) == 1


@pytest.mark.parametrize(
    ("code", "name", "words"),
    [
        ("de", "mended", ("16.300 €", "Versatz „left heel“")),
        ("fr", "mended", ("16 300 €", "Arbalétrier « left rafter »")),
        ("it", "church", ("1 su 2.100", "Catena «tie»")),
        ("pt", "roof", ("1 em 2 100", "Perna «left rafter» da asna T2")),
        ("es", "barn", ("1 entre 2.100", "Embarbillado «left heel»")),
    ],
)
def test_two_pages_in_each_language(code, name, words, request, monkeypatch):
    findings, missed = replace(request.getfixturevalue(name), language=code), []

    class Watch:
        def gettext(self, message, *_plural):
            missed.append(message)
            return message

        ngettext = gettext

    monkeypatch.setattr(language._compiled(code), "_fallback", Watch())
    report = compose(findings, [])
    pages, notices = page_images(report, 10)
    assert (len(pages), notices) == (2, [])
    assert [one for one in missed if not one.startswith("No font")] == []  # that is for the engineer
    first, *others = texts(report.sections[0].blocks)
    with language.speaking(code):
        assert first == language._(TRANSLATED) != TRANSLATED
    assert all(one in " ".join(" ".join(others).split()) for one in words)
    assert language.spoken() == "en"


def test_users_text_stays_as_typed_in_every_format(sound):
    name, opinion = "{year} Now #x *a* <b> =1", "The truss. {0} %s $x$ #import"
    project = rename(
        revised(sound.project, job={"opinion": opinion, "date": "Now"}), ("members", "tie"), name
    )
    project = revised(project, defects={"split": {"kind": "fissure", "member": name, "front": 10}})
    given = replace(sound, project=project, assessment=NoResultError(""))
    for code in LANGUAGES:
        report = compose(replace(given, language=code), [])
        said = "\n".join(texts(report.sections[0].blocks))
        assert (name in said, opinion in said, report.date) == (True, True, "Now")
    word = docx.Document(io.BytesIO(report_content(report, "a.docx")[0]))
    book = CalamineWorkbook.from_filelike(io.BytesIO(report_content(report, "a.xlsx")[0]))
    written = ["\n".join(one.text for one in word.paragraphs), str(book.get_sheet_by_index(0).to_python())]
    if shutil.which("pdftotext"):
        pdf = report_content(report, "a.pdf")[0]
        written.append(
            subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True).stdout.decode()
        )
    assert all(name in one and opinion in one and "Qué hacer" in one for one in written)
