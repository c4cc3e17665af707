"""The names that Kingpost gives to actions, arrangements and variables, in the user's language.

Files, results and random streams know them in English, so they are translated only where they are shown.
"""

import re

from solver.language import N_, _

# Such a name is made of these phrases, with symbols and signs between them. {} is a whole number.
_PHRASES = [N_("roof covering"), N_("ceiling"), N_("roof snow"), N_("roof wind"), N_("attic")]
_PHRASES += N_("roof upkeep"), N_("since {}"), N_("until {}"), N_("from {} until {}")
_PHRASES += N_("whole floor"), N_("left half"), N_("right half"), N_("whole roof")
_PHRASES += N_("one person on slope {}"), N_("one person on each timber"), N_("lost truss")
_PHRASES += N_("all permanent loads"), N_("self weight"), N_("self weight and settlement"), N_("accidental")
_PHRASES += N_("weight of the repairs"), N_("added load")
# Snow
_PHRASES += N_("even"), N_("half on the left"), N_("half on the right"), N_("blown to the left")
_PHRASES += N_("blown to the right"), N_("drift"), N_("exceptional drift"), N_("every drift")
_PHRASES += N_("in the valleys"), N_("on the left"), N_("on the right"), N_("at the gable")
# Wind, and the tables and columns of its coefficients
_PHRASES += N_("from the left"), N_("from the right"), N_("along the ridge"), N_("along the building")
_PHRASES += N_("pressure"), N_("suction"), N_("lee suction"), N_("down"), N_("up"), N_("empty"), N_("full")
_PHRASES += N_("on the windward slope"), N_("on the lee slope"), N_("windward"), N_("leeward"), N_("trough")
_PHRASES += N_("wall"), N_("flat"), N_("mansard eaves"), N_("mono-pitch"), N_("duo-pitch"), N_("canopy")
_PHRASES += N_("along"), N_("from behind"), N_("Table"), N_("Figure"), N_("Annex")
# Variables
_PHRASES += N_("width"), N_("depth"), N_("diameter"), N_("density"), N_("value"), N_("companion")
_PHRASES += N_("top"), N_("bottom"), N_("front"), N_("back"), N_("core"), N_("rate"), N_("lag")
_PHRASES += N_("common rate"), N_("model uncertainty"), N_("long-term strength"), N_("creep a")
_PHRASES += N_("rust rate"), N_("zinc rate"), N_("measured rust"), N_("peg fv"), N_("peg fm"), N_("screw fu")

_NUMBER = r"-?\d+"
_PHRASE = r"\b(?:{})\b".format("|".join(sorted(_PHRASES, key=len, reverse=True)).replace("{}", _NUMBER))


def shown_name(name: str) -> str:
    """A name with any other word in it is the user's own, and stays as typed."""

    def translated(phrase: re.Match[str]) -> str:
        return _(re.sub(_NUMBER, "{}", phrase[0])).format(*re.findall(_NUMBER, phrase[0]))

    is_typed = re.search("[a-z]", re.sub(rf"{_PHRASE}|cpi|\.\d[ab]\b", "", name))  # as in Table 7.3a
    return name if is_typed else re.sub(_PHRASE, translated, name)
