import csv
import math
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage

from gui.plots.bars import Bar, BarChart
from gui.plots.years import Curve, YearsPlot
from gui.theme import theme
from solver.errors import InputError
from solver.formats import beta_and_pf
from solver.probability.estimate import Probability, pf_of

NONE_FAILED = Probability(0.0, bound=3e-6)
MIXED = Curve("=1+1 <b>", range(2020, 2024), [NONE_FAILED, *(Probability(10.0**-n, 0.1) for n in (5, 4, 3))])


def shown(qtbot, plot):
    qtbot.addWidget(plot)
    plot.resize(500, 260)
    plot.show()
    return plot


def click_at(qtbot, plot, x, y):
    position = plot.mapFromScene(plot.plotItem.vb.mapViewToScene(QPointF(x, y)))
    qtbot.mouseClick(plot.viewport(), Qt.MouseButton.LeftButton, pos=position)


@pytest.mark.parametrize(("scale", "height"), [("pf", math.log10(3e-6)), ("beta", 4.5264)])
def test_where_nothing_failed_a_bound_is_drawn(qtbot, scale, height):
    plot = shown(qtbot, YearsPlot(scale))
    plot.set_curves([MIXED], 3.3)
    years, heights = plot._traces[0].bounds.getData()
    assert (list(years), list(heights)) == ([2020], [pytest.approx(height, abs=1e-4)])
    low, high = plot.viewRange()[1]
    assert low < height < high < low + 5


@pytest.mark.parametrize("scale", ["beta", "pf"])
@pytest.mark.parametrize(
    "probability",
    [NONE_FAILED, Probability(0.0), Probability(1.0, 0.0), Probability(1e-300), Probability(0.5, 1e3)],
)
@pytest.mark.parametrize("count", [1, 9])
def test_the_axes_survive_any_probability(qtbot, scale, probability, count):
    plot = shown(qtbot, YearsPlot(scale))
    plot.set_curves([Curve("", range(count), [probability] * count)], 3.3)
    plot.grab()
    for low, high in plot.viewRange():
        assert -400 < low < high < 400
    assert "inf" not in beta_and_pf(probability)
    assert "nan" not in beta_and_pf(probability)


def test_a_probability_is_described_with_its_error_or_as_a_bound():
    assert beta_and_pf(Probability(1.3499e-3)) == "β 3.00, pf 1.3e-03"
    # Two errors of 10 % in pf are 0.2 Φ(-3) / φ(3) = 0.06 in β.
    assert beta_and_pf(Probability(1.3499e-3, 0.1)) == "β 3.00 ± 0.06, pf 1.3e-03"
    assert beta_and_pf(NONE_FAILED).startswith("β > 4.5")


def test_a_click_picks_the_year(qtbot):
    plot = shown(qtbot, YearsPlot())
    plot.set_curves([MIXED])
    plot.grab()
    with qtbot.waitSignal(plot.year_picked) as picked:
        click_at(qtbot, plot, 2022.1, 4)
    assert picked.args == [2022]


def test_export(qtbot, tmp_path):
    plot = shown(qtbot, YearsPlot())
    plot.set_curves([MIXED, Curve("other", [2020], [Probability(1e-4)])], 3.3)
    for suffix in ("png", "svg", "csv"):
        plot.export(tmp_path / f"plot.{suffix}")
    assert QImage(str(tmp_path / "plot.png")).width() == 1000
    words = "".join(ElementTree.parse(tmp_path / "plot.svg").getroot().itertext())
    assert "β 3.3" in words
    assert "=1+1 <b>" in words
    rows = list(csv.DictReader((tmp_path / "plot.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert (rows[0]["curve"], rows[0]["beta"], rows[0]["pf_high"]) == ("'=1+1 <b>", "", "3e-06")
    assert float(rows[3]["beta"]) == pytest.approx(3.0902, abs=1e-4)
    with pytest.raises(InputError, match="cannot write"):
        plot.export(tmp_path / "absent" / "plot.png")


def test_bars_that_do_not_fit_are_counted_and_still_exported(qtbot):
    chart = shown(qtbot, BarChart())
    chart.set_bars([Bar(f"member {number}", 1 / number) for number in range(1, 41)])
    chart.grab()
    names = [name for _, name in chart.plotItem.getAxis("left")._tickLevels[0]]
    assert names[-1] == f"and {41 - len(names)} more"
    assert len(chart.table()) == 41
    with qtbot.waitSignal(chart.picked) as picked:
        click_at(qtbot, chart, 0.1, 2)
    assert picked.args == [2]


def test_plots_and_icons_follow_the_theme(qtbot):
    plot, icon = shown(qtbot, YearsPlot()), theme.icon("mdi6.square")
    for mode in ("dark", "light"):
        theme.set_mode(mode)
        assert (plot.grab().toImage().pixelColor(1, 1).lightness() < 60) == (mode == "dark")
        assert (icon.pixmap(20).toImage().pixelColor(10, 10).lightness() > 200) == (mode == "dark")
    theme.set_mode("system")


def test_past_the_limit_the_scale_darkens_even_without_colour_vision():
    def grey(colour):
        return 0.299 * colour.red() + 0.587 * colour.green() + 0.114 * colour.blue()

    assert grey(theme.utilisation(0.99)) - grey(theme.utilisation(1.01)) > 50
    assert theme.beta(3.3, target=3.3) == theme.utilisation(1.0)
    assert theme.beta(-math.inf, 3.3) == theme.utilisation(math.inf) != theme.beta(math.inf, 3.3)


@pytest.mark.parametrize(
    ("first", "fall", "anchor"), [(5, 0.01, (0, 1)), (3.5, 0.06, (1, 1)), (3.4, 0, (0, 0))]
)
def test_the_label_of_the_target_keeps_clear_of_the_curve(qtbot, first, fall, anchor):
    plot, years = shown(qtbot, YearsPlot("beta")), range(51)
    plot.set_curves([Curve("", years, [Probability(pf_of(first - fall * at), 0.05) for at in years])], 3.3)
    assert plot._target_line.label.anchors[0] == anchor
