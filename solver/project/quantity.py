"""A quantity: a plain number, or a distribution."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, model_validator

from solver.language import _
from solver.probability.distributions import POSITIVE_FAMILIES, Distribution, Fixed, Uniform, distribution
from solver.project.fields import Either, NonNegative, Number, Sourced

LARGEST_COV = 10.0

Family = Literal["normal", "lognormal", "gumbel", "gamma", "weibull", "exponential", "uniform", "fixed"]


class Uncertain(Sourced):
    """A distribution as the file has it. `fixed` is a number that carries an origin or a note."""

    dist: Family
    mean: Number | None = None
    cov: NonNegative | None = None
    sd: NonNegative | None = None
    min: Number | None = None
    max: Number | None = None

    @model_validator(mode="after")
    def _has_its_parameters(self) -> Self:
        given = {key for key in ("mean", "cov", "sd", "min", "max") if getattr(self, key) is not None}
        if self.dist == "uniform":
            if given != {"min", "max"}:
                raise ValueError(_("a uniform distribution takes 'min' and 'max', and nothing else"))
        elif self.dist in ("exponential", "fixed"):
            if given != {"mean"}:
                raise ValueError(_("the {dist} distribution takes its 'mean' alone", dist=self.dist))
        elif given not in ({"mean", "cov"}, {"mean", "sd"}):
            message = _("a {dist} distribution takes 'mean' and one of 'cov' and 'sd'")
            raise ValueError(message.format(dist=self.dist))
        return self

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if self.min is not None and self.max is not None and self.min >= self.max:
            raise ValueError(_("'min' ({min:g}) must be below 'max' ({max:g})", min=self.min, max=self.max))
        if self.mean is None:
            return self
        if self.dist in POSITIVE_FAMILIES and self.mean <= 0:
            message = _(
                "a {dist} distribution needs a mean above 0, not {mean:g}: correct it, or choose a normal "
                "distribution"
            )
            raise ValueError(message.format(dist=self.dist, mean=self.mean))
        if self.mean == 0 and self.cov:
            raise ValueError(_("a CoV says nothing about a mean of 0: give the standard deviation 'sd'"))
        cov = (self.sd or 0) / self.mean if self.dist in POSITIVE_FAMILIES and self.sd else self.cov or 0
        if cov > LARGEST_COV:
            message = _("a CoV of {cov:g} is beyond {limit:g}: give a fraction, 0.25 for 25 %")
            raise ValueError(message.format(cov=cov, limit=LARGEST_COV))
        return self


Quantity = Either[Number, Uncertain]


def lognormal(mean: float, cov: float) -> Uncertain:
    """Not validated, so for values that are known to be sound."""
    return Uncertain.model_construct(dist="lognormal", mean=float(mean), cov=cov)


def distribution_of(quantity: float | Uncertain) -> Distribution:
    """`quantity` is as the file has it: a number, which has no scatter, or a distribution."""
    if not isinstance(quantity, Uncertain):
        return Fixed(float(quantity), 0.0)
    if quantity.min is not None and quantity.max is not None:
        return Uniform.between(quantity.min, quantity.max)
    mean = quantity.mean or 0.0
    if quantity.dist == "exponential":
        return distribution("exponential", mean, mean)
    sd = quantity.sd if quantity.sd is not None else abs(mean) * (quantity.cov or 0.0)
    return distribution(quantity.dist, mean, sd)


def mean_of(quantity: float | Uncertain) -> float:
    return distribution_of(quantity).mean


def scaled(quantity: float | Uncertain, factor: float) -> float | Uncertain:
    """Times a positive `factor`, with the same CoV."""
    if not isinstance(quantity, Uncertain):
        return factor * quantity
    sizes = {key: getattr(quantity, key) for key in ("mean", "sd", "min", "max")}
    return quantity.model_copy(update={key: factor * size for key, size in sizes.items() if size is not None})


def _positive(quantity: float | Uncertain) -> float | Uncertain:
    if mean_of(quantity) <= 0:
        raise ValueError(_("must be above 0, not {value:g}", value=mean_of(quantity)))
    return quantity


def _non_negative(quantity: float | Uncertain) -> float | Uncertain:
    if mean_of(quantity) < 0:
        raise ValueError(_("must be 0 or more, not {value:g}", value=mean_of(quantity)))
    return quantity


PositiveQuantity = Annotated[Quantity, AfterValidator(_positive)]
NonNegativeQuantity = Annotated[Quantity, AfterValidator(_non_negative)]
