"""Short names for the load cases, such as W3, so that a combination fits on one line."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import groupby

from solver.language import _
from solver.project.actions import Action
from solver.questions.code_check.combinations import Combination, Term
from solver.structure.names import shown_name

_LETTERS = {"permanent": "G", "snow": "S", "wind": "W", "imposed": "Q"}


class Cases:
    """They are numbered in the order of the `actions`. One that is not among them keeps its full name."""

    def __init__(self, actions: Iterable[Mapping[str, Action]] = ()) -> None:
        self.codes: dict[tuple[str | None, str], str] = {}
        counts = Counter[str]()
        for name, action in (entry for some in actions for entry in some.items()):
            self.codes[None, ""] = "G0"
            for case in action.alternatives():
                if (name, case) not in self.codes:
                    counts[letter := _LETTERS[action.kind]] += 1
                    self.codes[name, case] = f"{letter}{counts[letter]}"

    def name(self, term: Term) -> str:
        action = shown_name(term.action) if term.action else _("self weight")
        whole = f"{action} ({shown_name(term.arrangement)})" if term.arrangement else action
        return self.codes.get((term.action, term.arrangement), whole)

    def short(self, combination: Combination) -> str:
        """Its formula if each of its cases has a code, and else its full name."""
        is_coded = all((term.action, term.arrangement) in self.codes for term in combination.terms)
        return self.formula(combination) if is_coded else combination.name

    def formula(self, combination: Combination) -> str:
        """Such as "(6.10) 1.35·(G1+G0) + 1.5·W3"."""
        parts = []
        for factor, group in groupby(combination.terms, lambda term: f"{term.factor:.4g}"):
            names = list(map(self.name, group))
            words = ("+" if all(name in self.codes.values() for name in names) else " + ").join(names)
            if factor != "1":
                words = f"{factor}·({words})" if names[1:] else f"{factor}·{words}"
            parts.append(words)
        return f"({_(combination.expression)}) " + (" + ".join(parts) or _("no load"))
