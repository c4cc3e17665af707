"""The content of each section, from the findings."""

from collections.abc import Callable, Iterable, Iterator

from solver.report import owner
from solver.report.drawing import drawn
from solver.report.findings import Findings
from solver.report.model import Block
from solver.report.sections import (
    adopted,
    calculations,
    forces,
    joints,
    loads,
    photographs,
    repairs,
    results,
    roof,
    statements,
    summary,
    survey,
)

_WRITERS: dict[str, Callable[[Findings], Iterable[Block]]] = {
    "conclusions": owner.first_page,
    "scope": statements.scope_blocks,
    "roof": roof.blocks,
    "sharing": results.sharing_blocks,
    "survey": survey.blocks,
    "photographs": photographs.blocks,
    "assumptions": statements.assumptions_blocks,
    "loads": loads.blocks,
    "forces": forces.blocks,
    "eurocode": results.eurocode_blocks,
    "bearings": results.bearings_blocks,
    "joints": joints.blocks,
    "reliability": results.reliability_blocks,
    "evidence": results.updating_blocks,
    "instruments": results.instruments_blocks,
    "sensitivity": results.sensitivity_blocks,
    "robustness": results.robustness_blocks,
    "repairs": repairs.blocks,
    "work": repairs.work_blocks,
    "spare": repairs.spare_blocks,
    "fasteners": results.fasteners_blocks,
    "adopted": adopted.blocks,
    "limits": statements.limits_blocks,
    "record": statements.record_blocks,
    "calculations": calculations.blocks,
}


def section_blocks(key: str, findings: Findings) -> Iterator[Block]:
    """A section that yields nothing is left out."""
    if (key, findings.kind) == ("conclusions", "eurocode"):
        return summary.blocks(findings)
    if findings.kind == "owner":
        return iter(owner.two_pages(findings))
    return drawn(_WRITERS[key](findings) if key in _WRITERS else results.generic_blocks(key, findings))
