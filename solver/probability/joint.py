"""Named variables with their dependence, as one map from independent standard normals."""

import math
from collections import deque
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from solver.errors import InputError
from solver.language import _, listed
from solver.probability.copulas import Copula
from solver.probability.distributions import Array, Distribution
from solver.probability.nataf import nearest_correlation, normal_correlation, pearson_correlation

Correlation = tuple[str, str, float]
Link = tuple[str, str, Copula]

_ROUNDING = 1e-10


class ContradictoryCorrelations(InputError):
    """`nearest` holds Pearson correlations that can stand together, for the pairs that have to change."""

    def __init__(self, names: Sequence[str], nearest: Sequence[Correlation]) -> None:
        pairs = [f"{listed((a, b), quoted=False)} {value:g}" for a, b, value in nearest[:15]]
        message = _(
            "the correlations among {names} contradict each other (a pair not given counts as 0). "
            "The nearest valid ones are: {offer}"
        )
        offer = "; ".join([*pairs, _("and more")] if len(nearest) > 15 else pairs)
        culprits = [("variables", name) for name in names]
        super().__init__(message.format(names=listed(names, most=None), offer=offer), culprits)
        self.nearest = tuple(nearest)


@dataclass(frozen=True)
class _Group:
    """Correlated variables. Where a copula leads into the group, it sets the first from `parent`."""

    rows: list[int]
    factor: Array
    parent: tuple[int, Copula] | None


class JointDistribution:
    """Correlations are Pearson's, by Nataf's model. Copulas link variables, or correlated groups, in a tree:
    given a variable, the branches that meet at it are independent.
    """

    def __init__(
        self,
        marginals: Mapping[str, Distribution],
        correlations: Iterable[Correlation] = (),
        copulas: Iterable[Link] = (),
    ) -> None:
        self.marginals = dict(marginals)
        self.names = tuple(marginals)
        self.correlations, self.copulas = tuple(correlations), tuple(copulas)
        self._row = {name: row for row, name in enumerate(self.names)}
        self._check_pairs()
        self._normal = self._normal_matrix()
        self._groups = self._ordered_groups()

    def scores(self, points: Array) -> Array:
        """(points, variables) of independent normals to (variables, points) of dependent ones."""
        scores = np.array(points.T, order="C")
        for group in self._groups:
            if group.parent:
                parent, copula = group.parent
                scores[group.rows[0]] = copula.second_score(scores[parent], scores[group.rows[0]])
            if len(group.rows) > 1:
                scores[group.rows] = group.factor @ scores[group.rows]
        return scores

    def values(self, points: Array) -> dict[str, Array]:
        """(points, variables) of independent normals to each variable's values, in its own unit."""
        rows = zip(self.marginals.items(), self.scores(points), strict=True)
        return {name: marginal.from_normal(row) for (name, marginal), row in rows}

    def importance(self, point: Array, direction: Array) -> Array:
        """Each variable's signed part in a direction at a point; unlike α, free of the variables' order."""
        if not self._groups:
            return direction
        step = 1e-5 * np.eye(len(point))
        jacobian = (self.scores(point + step) - self.scores(point - step)) / 2e-5
        gradient = np.linalg.lstsq(jacobian.T, direction, rcond=1e-8)[0]
        return gradient / (np.linalg.norm(gradient) or 1.0)

    def restricted(self, wanted: Collection[str]) -> "JointDistribution":
        """The distribution of these variables, with only those others that pass dependence between them."""
        kept, correlations, copulas = set(self.names), list(self.correlations), list(self.copulas)
        while True:
            linked = [name for link in copulas for name in link[:2]]
            correlated = {name for pair in correlations for name in pair[:2]}
            unwanted = kept.difference(wanted)
            loose_ends = {name for name in unwanted if linked.count(name) == 1} - correlated
            idle = unwanted.difference(linked) or loose_ends
            if not idle:
                marginals = {name: self.marginals[name] for name in self.names if name in kept}
                return JointDistribution(marginals, correlations, copulas)
            kept -= idle
            correlations = [pair for pair in correlations if kept.issuperset(pair[:2])]
            copulas = [link for link in copulas if kept.issuperset(link[:2])]

    def _check_pairs(self) -> None:
        seen = set()
        for a, b in [pair[:2] for pair in self.correlations] + [link[:2] for link in self.copulas]:
            if a == b:
                raise InputError(_("'{a}' is paired with itself: name two different variables", a=a))
            if frozenset((a, b)) in seen:
                raise InputError(_("the dependence of '{a}' and '{b}' is given twice: remove one", a=a, b=b))
            seen.add(frozenset((a, b)))

    def _normal_matrix(self) -> Array:
        matrix = np.eye(len(self.names))
        for a, b, pearson in self.correlations:
            try:
                normal = normal_correlation(self.marginals[a], self.marginals[b], pearson)
            except InputError as error:
                culprits = [("variables", a), ("variables", b)]
                message = _("correlation of '{a}' and '{b}': {error}")
                raise InputError(message.format(a=a, b=b, error=error), culprits) from None
            matrix[self._row[a], self._row[b]] = matrix[self._row[b], self._row[a]] = normal
        return matrix

    def _ordered_groups(self) -> list[_Group]:
        """Parents before children. A variable that depends on nothing needs no group."""
        links = [(self._row[a], self._row[b], copula) for a, b, copula in self.copulas]
        placed: set[int] = set()
        groups = []
        for root in range(len(self.names)):
            waiting: deque[tuple[int, tuple[int, Copula] | None]] = deque([(root, None)])
            while waiting:
                first, parent = waiting.popleft()
                if first in placed:
                    if parent:
                        message = _(
                            "the copula between '{a}' and '{b}' closes a loop of dependences: remove one of "
                            "them, or use correlations for all"
                        )
                        raise InputError(message.format(a=self.names[parent[0]], b=self.names[first]))
                    continue
                rows = self._correlated_with(first)
                placed.update(rows)
                if parent or len(rows) > 1:
                    groups.append(_Group(rows, self._factor(rows), parent))
                for a, b, copula in [link for link in links if link[0] in rows or link[1] in rows]:
                    links.remove((a, b, copula))
                    waiting.append((b, (a, copula)) if a in rows else (a, (b, copula.swapped())))
        return groups

    def _correlated_with(self, first: int) -> list[int]:
        rows, seen = [first], {first}
        for row in rows:
            others = [other for other in np.flatnonzero(self._normal[row]).tolist() if other not in seen]
            rows += others
            seen.update(others)
        return rows

    def _factor(self, rows: list[int]) -> Array:
        """Cholesky's factor, also where a perfect correlation makes the matrix singular."""
        matrix = self._normal[np.ix_(rows, rows)]
        if np.linalg.eigvalsh(matrix)[0] < -_ROUNDING:
            raise self._contradiction(sorted(rows))
        factor = np.zeros_like(matrix)
        for k in range(len(rows)):
            column = matrix[k:, k] - factor[k:, :k] @ factor[k, :k]
            if column[0] > _ROUNDING:
                factor[k:, k] = column / math.sqrt(column[0])
        return factor

    def _contradiction(self, rows: list[int]) -> ContradictoryCorrelations:
        matrix = self._normal[np.ix_(rows, rows)]
        # The floor leaves room for rounding the offer to four decimals.
        nearest = nearest_correlation(matrix, floor=1e-3 * math.sqrt(len(rows)))
        names = [self.names[row] for row in rows]
        offer = [
            (a, b, round(pearson_correlation(self.marginals[a], self.marginals[b], nearest[i, j]), 4))
            for (i, a), (j, b) in combinations(enumerate(names), 2)
            if abs(nearest[i, j] - matrix[i, j]) > 1e-5
        ]
        return ContradictoryCorrelations(names, offer)
