"""Changing one aspect of a quantity while the others stay. Quantities are in the file's JSON here."""

import math
from typing import Any

from solver.errors import InputError
from solver.language import _
from solver.probability.distributions import Distribution
from solver.project.messages import parse
from solver.project.quantity import Uncertain, distribution_of

FIRST_COV = 0.1  # of a number that has just become a distribution

_SOURCE = ("origin", "note")


def in_full(quantity: Any) -> dict[str, Any]:
    """A number is the distribution `fixed`."""
    given = quantity if isinstance(quantity, dict) else {"dist": "fixed", "mean": quantity}
    return dict.fromkeys(Uncertain.model_fields) | {"note": ""} | given


def distribution_in(quantity: Any) -> Distribution | None:
    """None if the quantity is empty or wrong."""
    try:
        return distribution_of(parse(Uncertain, in_full(quantity)))
    except InputError:
        return None


def with_parts(quantity: Any, **parts: Any) -> Any:
    """A fixed value without a source is written as a plain number."""
    full = in_full(quantity) | parts
    return full["mean"] if full["dist"] == "fixed" and not any(full[key] for key in _SOURCE) else full


def with_mean(quantity: Any, mean: float) -> Any:
    """The scatter stays as it was given: a CoV, a standard deviation or the width of a uniform range."""
    full = in_full(quantity)
    if full["dist"] != "uniform":
        return with_parts(full, mean=mean)
    half = (full["max"] - full["min"]) / 2
    return with_parts(full, min=mean - half, max=mean + half)


def with_scatter(quantity: Any, measure: str, size: float) -> Any:
    """`measure` is 'cov' or 'sd'. A number becomes a normal distribution."""
    full = in_full(quantity)
    if full["dist"] in ("fixed", "uniform", "exponential"):
        full = with_family(full, "normal")
    return with_parts(full, **{"cov": None, "sd": None, measure: size})


def with_measure(quantity: Any, measure: str) -> Any:
    """The same distribution, its scatter given the other way."""
    known = distribution_in(quantity)
    if known is None:
        return quantity
    if measure == "cov" and known.mean == 0:
        raise InputError(_("a CoV says nothing about a mean of 0: keep the standard deviation"))
    return with_scatter(quantity, measure, known.cov if measure == "cov" else known.sd)


def with_family(quantity: Any, family: str) -> Any:
    """Keeps the mean, and the scatter where the family allows."""
    full, known = in_full(quantity), distribution_in(quantity)
    mean = known.mean if known else full["mean"]
    if mean is None:
        raise InputError(_("type the value first, then choose its distribution"))
    sd = (known.sd if known else 0) or FIRST_COV * (abs(mean) or 1)
    parts: dict[str, Any] = {"mean": mean}
    if family == "uniform":
        parts = {"min": mean - math.sqrt(3) * sd, "max": mean + math.sqrt(3) * sd}
    elif family not in ("fixed", "exponential"):
        kept = {key: full[key] for key in ("cov", "sd") if full[key] is not None}
        parts |= kept or ({"cov": round(sd / abs(mean), 12)} if mean else {"sd": sd})
    return with_parts({"dist": family} | {key: full[key] for key in _SOURCE}, **parts)


def with_fractile(quantity: Any, probability: float, value: float) -> Any:
    """Scales the quantity, its CoV kept, until `value` is its fractile at `probability`, such as 0.05."""
    known = distribution_in(quantity)
    present = known.fractile(probability) if known else 0.0
    if present * value <= 0:
        message = _(
            "no distribution of this kind and CoV has a {probability:.0%} value of {value:g}: correct the "
            "value, or type a mean and a smaller CoV first"
        )
        raise InputError(message.format(probability=probability, value=value))
    full = in_full(quantity)
    sizes = (key for key in ("mean", "sd", "min", "max") if full[key] is not None)
    return with_parts(full, **{key: full[key] * value / present for key in sizes})
