"""The sections in words: what was asked, seen, assumed and left out, and who answers for it."""

import hashlib
import re
import shlex
from collections.abc import Iterator
from contextlib import suppress
from importlib.metadata import version

from solver.errors import InputError, KingpostError, Notice, Outstanding, Unchecked
from solver.formats import NONE, Cell, number
from solver.language import N_, _, sentence
from solver.project.fields import about
from solver.project.file import load_project, read_bytes
from solver.project.settings import Analysis
from solver.questions.over_time.result import Assessment
from solver.report.findings import Findings
from solver.report.inputs import input_rows
from solver.report.model import Block, paragraphs
from solver.report.owner import signatures
from solver.report.titles import TITLES, left_out, sections_of
from solver.structure.omissions import scope_notices
from solver.studies.service_life.targets import conversion, target_of
from solver.views.model import Bullets, Callout, Facts, Heading, Paragraph, not_computed, table
from solver.years import when

_METHOD = (
    N_(
        "The truss is assessed in two ways. The check to the Eurocodes applies the partial factors of EN "
        "1990 and EN 1995-1-1, as for a new building, to the timber that decay has left. The reliability "
        "analysis treats strengths, sizes, loads and decay as uncertain, and finds for each year the chance "
        "that any member or joint fails. It can credit what is known of this very roof, and so the two may "
        "disagree."
    ),
    N_(
        "That chance, pf, is also given as the reliability index β, which rises with safety: β = 3.1 is a "
        "chance of about 1 in 1000, and β = 4.75 of about 1 in a million. It is a figure for comparing with "
        "a target, under the stated assumptions. It leaves out gross errors and accidents, and does not "
        "foretell the year of a failure."
    ),
)
_CALCULATION = N_(
    "The structure is checked with the partial factors of EN 1990 and EN 1995-1-1, on the timber that decay "
    "and defects have left. The loads are derived first, then the forces of each load case. These are "
    "combined, and each member and joint is checked under the combination that is worst for it."
)
_MODEL = (
    N_(
        "A truss is a plane frame of linear elastic members. Each is checked for tension or compression "
        "with bending, for shear and for buckling, by the formulas of EN 1995-1-1."
    ),
    N_(
        "Decayed timber carries nothing. The timber is free of wane, fissures and cuts other than those "
        "described."
    ),
    N_("Classes of timber are those of EN 338 and EN 14080."),
    N_("An input with no origin beside it is as the author has entered it."),
)
_UNCERTAIN_MODEL = (
    N_(
        "Properties of timber that are marked ‘derived’ follow from its bending strength and density, "
        "after the JCSS Probabilistic Model Code, part 3.5."
    ),
    N_("After a lag, decay advances from each face at an uncertain rate."),
    N_(
        "Each variable action has a new maximum every year, and the others then stand at their "
        "companion values."
    ),
)
_SAYS_SO = re.compile(r"\b[Nn]ot check|\bnone is checked")
_OF_THE_CHECK = ("service_class", "kmod", "eccentricity", "self_weight", "shear_deformation", "second_order")


def scope_blocks(findings: Findings) -> Iterator[Block]:
    """What was asked, by whom, and how it is answered."""
    job, timeline = findings.project.job, findings.project.timeline
    yield from map(Paragraph, paragraphs(job.brief))
    facts, is_full = {_("Surveyed on"): job.surveyed}, findings.kind == "full"
    if timeline:
        facts |= {
            _("Built"): when(timeline.built),
            _("Forecast"): _("{first} to {last}", first=when(timeline.assessed), last=when(timeline.until)),
        }
    standards = ["EN 1990", *["EN 1991-1-1, -1-3 and -1-4"] * bool(findings.project.roof), "EN 1995-1-1"]
    facts[_("Standards and sources")] = ", ".join(standards + ["JCSS Probabilistic Model Code"] * is_full)
    yield Facts([(label, text) for label, text in facts.items() if text.strip()])
    yield Heading(_("How to read this report"))
    yield from (Paragraph(_(text)) for text in (_METHOD if is_full else [_CALCULATION]))


def assumptions_blocks(findings: Findings) -> Iterator[Block]:
    """What the results rest on: the target, the model, and every setting."""
    project, is_full = findings.project, findings.kind == "full"
    if is_full:
        yield Paragraph(_("The safety target is {target}", target=conversion(target_of(project))))
    notices, scope = findings.notices_of(findings.frame, findings.assessment), next(scope_notices(project))
    # What is unchecked stands among the limits.
    own = [one for one in notices if one.level == "assumption" and not isinstance(one, Unchecked)]
    general = map(_, _MODEL + _UNCERTAIN_MODEL * is_full)
    yield Bullets([*general, *(sentence(one.message) for one in own if one.message != scope.message)])
    rows: list[list[Cell]] = []
    for key, field in Analysis.model_fields.items():
        if (shown := about(field)) and (is_full or key in _OF_THE_CHECK) and key != "target":
            others = Analysis.model_fields.keys() - {key}
            rows += ([*row, shown.help] for row in input_rows(project.analysis, others))
    headers = (
        _("Input"),
        _("Value"),
        _("Unit"),
        _("Distribution"),
        _("CoV"),
        _("Origin"),
        _("About this setting"),
    )
    yield table(_("Settings of the analysis"), headers, rows)


def limits_blocks(findings: Findings) -> Iterator[Block]:
    """What the report does not cover. It cannot be left out."""
    results = {_("The forces"): findings.frame, _("The Eurocode check"): findings.check}
    yield from (not_computed(name, one) for name, one in results.items() if isinstance(one, KingpostError))
    if outstanding := [one for one in findings.notices if isinstance(one, Outstanding)]:
        yield Heading(_("To settle before signing"))
        yield from (Callout("warning", "", _marked(one)) for one in outstanding)
    if warnings := [one for one in findings.warnings if not isinstance(one, Unchecked)]:
        yield Heading(_("Warnings"))
        yield Bullets([sentence(notice.message) for notice in warnings])
    yield Heading(_("Not checked"))
    yield Paragraph(_("Nothing in this list has been checked, and no result of this report covers it."))
    marked = (
        _marked(one) for one in findings.notices if isinstance(one, Unchecked) and one not in outstanding
    )
    yield Bullets([*marked, *(_("Not checked: {what}.", what=what) for what in _never_checked(findings))])
    yield Heading(_("Not inspected"))
    if unseen := paragraphs(findings.project.job.not_inspected):
        yield Bullets(unseen)
    else:
        yield Paragraph(_("The author has not recorded which parts could not be inspected."))
    if omitted := [_(TITLES[key]) for key in sections_of(findings.kind) if key in findings.omitted]:
        yield Paragraph(_("Sections left out of this report: {titles}.", titles="; ".join(omitted)), "note")


def _marked(notice: Notice) -> str:
    text = sentence(notice.message)
    return text if _SAYS_SO.search(text) else _("Not checked. {text}", text=text)


def _never_checked(findings: Findings) -> Iterator[str]:
    """What the program leaves out of any project like this one. A whole roof names its own neighbours."""
    project = findings.built[0]
    if not findings.project.trusses:
        yield _("purlins, common rafters, wall plates, walls, and the fixings to them")
        yield _("bracing and racking along the ridge, and wind on the gables")
    yield _("anchors against uplift")
    yield _(
        "the shear and bending that a timber’s end gets if its bearing lies further in or out than its node, "
        "or has rotted at its outer edge"
    )
    yield _("creep of the sway") if project.analysis.second_order else _("second-order forces")
    yield _("torsion, curved members, and tension across the grain away from the joints")
    if any(material.product == "steel" for material in project.materials.values()):
        yield _("local buckling and threads of steel members")
    if findings.kind == "full" and "robustness" in findings.omitted:
        yield _("whether a first failure would bring the roof down")
    yield _("fire, earthquake, impact and vibration")
    yield _("snow drifts at obstacles that are not described")
    yield _("decay, insect attack and defects other than those described, and any that begin later")


def record_blocks(findings: Findings) -> Iterator[Block]:
    """What reproduces the report, and who answers for it."""
    project, result, file = findings.project, findings.assessment, _file(findings)
    job = project.job
    facts: dict[str, Cell] = {_("Job number"): job.number or NONE, _("Revision"): job.revision or NONE}
    facts[_("Program")] = f"Kingpost {version('kingpost')}"
    if file:
        facts |= {_("Project file"): file[0], _("SHA-256 of the file"): file[1]}
    facts[_("SHA-256 of the content")] = project.fingerprint()
    if isinstance(result, Assessment):
        facts |= {_("Method"): result.method, _("Seed"): number(result.seed, 0)}
        facts |= {_("Samples"): number(result.samples, 0), _("Frame solutions"): number(result.solves, 0)}
    facts[_("Command")] = _command(findings, file[0] if file else "PROJECT")
    yield Paragraph(_("The same project, program version and command give the same numbers."), "lead")
    yield Facts(list(facts.items()))
    yield signatures(project)


def _file(findings: Findings) -> tuple[str, str] | None:
    """Its name and hash, unless it has come to differ from the project."""
    path = findings.source
    with suppress(InputError):
        if path is not None and path.is_file() and load_project(path) == findings.project:
            return path.name, hashlib.sha256(read_bytes(path)).hexdigest()
    return None


def _command(findings: Findings, file: str) -> str:
    options = findings.options
    given = {"method": options.method, "seed": options.seed, "samples": options.samples, "cov": options.cov}
    flags = [f"--{name} {value}" for name, value in given.items() if value is not None]
    flags = flags if findings.kind == "full" else [f"--kind {findings.kind}"]
    usual = left_out(findings.project)
    flags += [f"--omit {key}" for key in sorted(findings.omitted - usual)]
    flags += [f"--include {key}" for key in sorted(usual - findings.omitted)]
    flags += [f"--scenario {shlex.quote(findings.scenario)}"] if findings.scenario else []
    return " ".join(["kingpost report", shlex.quote(file), "--output report.pdf", *flags])
