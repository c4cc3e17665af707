"""A view as blocks of the report."""

from collections.abc import Iterable, Iterator

from solver.errors import Notice
from solver.language import sentence
from solver.report.figures.charts import chart_figures
from solver.report.model import Block
from solver.views.model import Callout, Chart, Paragraph, View, is_drawn


def view_blocks(view: View, told: Iterable[Notice] = ()) -> Iterator[Block]:
    """The notices `told` elsewhere in the report are not repeated."""
    if view.verdict:
        yield view.verdict
    yield from view.blocks
    yield from remarks(view.notices, told)


def remarks(notices: Iterable[Notice], told: Iterable[Notice] = ()) -> Iterator[Block]:
    """A result's own doubts, where the result stands."""
    for notice in untold(notices, told):
        text = sentence(notice.message)
        yield Paragraph(text, "note") if notice.level == "assumption" else Callout("warning", "", text)


def untold(notices: Iterable[Notice], told: Iterable[Notice] = ()) -> list[Notice]:
    """Each once. What is said of several joints is not said again of fewer, nor of a scenario."""

    def repeats(one: Notice, other: Notice) -> bool:
        is_among = bool(one.items) and one.items[0][0] == "joints" and {*one.items} <= {*other.items}
        is_alike = is_among and one.message.partition("': ")[2] == other.message.partition("': ")[2] != ""
        return is_alike or one.message == other.message or one.message.endswith(f": {other.message}")

    known = list(told)
    count = len(known)
    for notice in notices:
        if not any(repeats(notice, other) for other in known):
            known.append(notice)
    return known[count:]


def drawn(blocks: Iterable[Block]) -> Iterator[Block]:
    """With figures in place of the charts, and without empty tables."""
    charts: list[Chart] = []
    for block in blocks:
        if isinstance(block, Chart):
            charts.append(block)
        elif is_drawn(block):
            yield from chart_figures(charts)
            charts = []
            yield block
    yield from chart_figures(charts)
