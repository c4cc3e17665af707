"""The air that a steel part stands in, and its coating."""

from typing import Annotated, Literal

from solver.project.fields import About, Model, NonNegative, Year
from solver.project.quantity import NonNegativeQuantity, Uncertain
from solver.resources import data_table

Category = Literal["C1", "C2", "C3", "C4", "C5", "CX"]


class Corrosion(Model):
    category: Annotated[
        Category, About("Category", help="ISO 9223: C1 heated and dry, C2 unheated, C3 humid, up to CX.")
    ] = "C2"
    zinc: Annotated[NonNegative, About("Zinc", "µm", "The coating's thickness; 0 for bare steel.")] = 0.0
    rate: Annotated[
        NonNegativeQuantity | None,
        About("First year's loss", "µm", "Of bare steel. If empty, anywhere in the category's range."),
    ] = None
    since: Annotated[
        Year | None, About("Since", "year", "When the steel had the sizes given. If empty, when built.")
    ] = None
    cautious: Annotated[bool, About("Cautious exponents", help="B2 of ISO 9224, in place of B1.")] = False

    @property
    def steel_rate(self) -> float | Uncertain:
        """The loss in the first year, in µm."""
        return self._range("steel") if self.rate is None else self.rate

    @property
    def zinc_rate(self) -> Uncertain:
        return self._range("zinc")

    @property
    def exponents(self) -> tuple[float, float]:
        """Of steel and of zinc."""
        table = data_table("corrosion")["exponents"]["B2" if self.cautious else "B1"]
        return table["steel"], table["zinc"]

    def _range(self, metal: str) -> Uncertain:
        low, high = data_table("corrosion")["first_year"][self.category][metal]
        return Uncertain(dist="uniform", min=low, max=high)


class Rusting(Corrosion):
    """Of a joint's iron, which a survey can measure."""

    measured: Annotated[
        NonNegativeQuantity | None,
        About("Measured loss", "mm", "Of sound metal, from each face. Give the sizes as they were when new."),
    ] = None
    measured_in: Annotated[Year | None, About("Measured in", "year", "If empty, the year assessed.")] = None


MayRust = Annotated[Rusting | None, About("Corrosion")]
