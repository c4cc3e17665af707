"""How a notice lists its places."""

from collections.abc import Mapping

from solver.language import listed
from solver.project.layout import Layout


def with_their_worst(layout: Layout, found: Mapping[str, tuple[float, str]]) -> str:
    """Such as "'tie' of every truss (1.20)". Each name has a severity, and the words for its brackets."""
    places = []
    for words, names in layout.alike(found).items():
        _severity, detail = max((found[name] for name in names), key=lambda one: one[0])
        places.append(f"{words} ({detail})")
    return listed(places, quoted=False)
