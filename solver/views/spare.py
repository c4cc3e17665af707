"""The load that the roof can still take."""

import math

import numpy as np

from solver.formats import Cell, PrintedNumber, beta, target_beta, utilisation
from solver.language import _
from solver.questions.repairs.spare import MOST, Limit, Spare
from solver.views.model import Callout, Chart, Series, Table, Tone, View, part
from solver.years import when


def spare_view(result: Spare) -> View:
    timeline, target = result.project.timeline, result.project.analysis.target
    years = {"year": when(result.year), "last": when(timeline.until if timeline else result.year)}
    titles = {
        "by_check": _("Eurocode check in {year}", **years),
        "by_check_until": _("Eurocode check until {last}", **years),
        "by_reliability": _("β of {target} until {last}", target=target_beta(target), **years),
    }
    rows: list[list[Cell]] = []
    for key, limit in result.limits.items():
        value = f"β {beta(limit.value, target)}" if key == "by_reliability" else str(utilisation(limit.value))
        rows.append([titles[key], _load(limit), part(limit.item), _(limit.mode), when(limit.year), value])
    headers = _("By"), _("Spare, kN/m²"), _("Governs"), _("Mode"), _("In"), _("There")
    caption = _("Permanent load per area of slope, on all slopes")
    if result.scenario:
        caption = _("{caption}, after ‘{name}’", caption=caption, name=result.scenario)
    checks = {titles[key]: limit for key, limit in result.limits.items() if key != "by_reliability"}
    charts = [_chart(_("Utilisation"), checks, 1.0, "")] if checks else []
    if result.reliability:
        name = _("target {beta}", beta=target_beta(target))
        charts.append(_chart(_("Lowest β"), {"": result.reliability}, target, name))
    tone: Tone = "error" if result.least is None or result.least < 0 else "good"
    if tone == "good" and (not result.converged or any(one.level == "warning" for one in result.notices)):
        tone = "warning"
    verdict = Callout(tone if result.finished else "plain", result.verdict)
    return View(verdict, [Table(caption, headers, rows), *charts], result.notices)


def _load(limit: Limit) -> Cell:
    """Rounded down, to the safe side."""
    if limit.load is None or limit.load >= MOST:
        return _("none passes") if limit.load is None else f"≥ {MOST:g}"
    text = f"{math.floor(100 * limit.load + 1e-9) / 100:.2f}".replace("-", "−")
    return PrintedNumber(limit.load, text, "0.00", is_flagged=limit.load < 0)


def _chart(title: str, limits: dict[str, Limit], line: float, label: str) -> Chart:
    series = []
    for colour, (name, limit) in enumerate(limits.items()):
        loads, values = np.array(limit.tried).T
        values = np.where(np.isfinite(values), values, np.nan)
        series += [Series(name, loads, values, colour), Series("", loads, values, colour, "points")]
    caption = _("{what} against the added load. Each point is a trial", what=title)
    shown = np.nan_to_num(np.concatenate([[line], *(one.y for one in series)]), nan=line)
    span = min(float(shown.min()), 0.9 * line), max(float(shown.max()), 1.1 * line)
    return Chart(
        title, caption, _("Added load, kN/m²"), title, series, limit=line, limit_label=label, y_range=span
    )
