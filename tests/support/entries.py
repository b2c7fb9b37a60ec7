"""Edits as the page's forms send them."""

from support.bridge import ask

EMPTY = "units  m gon   # mine\norder east north\n"
STARTED = EMPTY + "point A 100 200 fixed\nstation A\n  dir B 50\n  dist B 70\n"


def point(**fields):
    return {"op": "add-point", "name": "N", "first": "1", "second": "2", "role": "fixed"} | fields


def sight(**fields):
    return {"op": "add-observation", "kind": "dist", "station": "A", "target": "C", "value": "12.5"} | fields


def edited(text, edit):
    answer = ask("edit", text=text, edit=edit)
    assert answer["problems"] == []
    return answer["text"]
