"""Seeded surveys with one slip in a name."""

import random
import re

from support.seeded_surveys import generate

SPELLINGS = {
    "case": str.lower,
    "hyphen": lambda name: f"{name[0]}-{name[1:]}",
    "zero": lambda name: f"{name[0]}0{name[1:]}",
    "letter": lambda name: f"{name[0]}R{name[1:]}",
    "digit": lambda name: f"{name}7",
    "other": lambda name: "Mast",
}
PLACES = ("station", "target", "control")


def with_slip(kind, seed, place, spelling):
    """The text, the wrong name and the right one. None if the survey has no such place.

    A station or a target is misspelt in one set-up, and control on its own line.
    """
    survey, draw = generate(kind, seed), random.Random(f"{kind} {seed} {place}")
    head, *setups = re.split(r"^(?=station)", survey.text(), flags=re.MULTILINE)
    parts = [head, *setups]
    places = {
        "control": [(0, name) for name, held in survey.held.items() if held],
        "station": [(at, setup.station) for at, setup in enumerate(survey.setups, 1) if setup.readings],
        "target": [(at, reading.target) for at, setup in enumerate(survey.setups, 1) for reading in setup.readings],
    }[place]

    def is_named_elsewhere(at, name):
        others = [part for index, part in enumerate(parts) if index != at and part.count("\n") > 1]
        return any(re.search(rf"\b{name}\b", part) for part in others)

    places = [(at, name) for at, name in places if is_named_elsewhere(at, name)]
    places = [(at, name) for at, name in places if SPELLINGS[spelling](name) not in survey.truth]
    if not places:
        return None
    at, right = draw.choice(places)
    wrong = SPELLINGS[spelling](right)
    parts[at] = re.sub(rf"\b{right}\b", wrong, parts[at])
    return "".join(parts), wrong, right
