"""Calls the engine as the page does."""

import json
from base64 import b64decode, b64encode

import numpy as np

from neupunkt.bridge import handle

MAP = {"width": 800, "height": 500, "range": None, "magnification": None, "colouring": "plain", "theme": "light"}


def reply(call, **argument):
    return json.loads(handle(call, json.dumps(argument), lambda _: None))


def ask(call, **argument):
    answered = reply(call, **argument)
    assert "answer" in answered, answered
    return answered["answer"]


def numbers(values):
    if isinstance(values, dict):
        return np.frombuffer(b64decode(values["bdata"]), f"<{values['dtype']}")
    return np.array(values, dtype=float)


def traces(drawn, meta):
    return [trace for trace in drawn["figure"]["data"] if trace.get("meta") == meta]


def labels(figure):
    """The texts that stand in a figure."""
    return [
        text
        for trace in figure["data"]
        if "textposition" in trace and trace["type"] == "scatter"
        for text in trace["text"]
    ]


def view(view_id, point=None, **settings):
    """Its blocks."""
    return ask("view", id=view_id, point=point, settings=settings, theme="light")["blocks"]


def imported(files, into=None, **answers):
    uploads = [
        {"name": name, "base64": b64encode(data if isinstance(data, bytes) else data.encode()).decode()}
        for name, data in files.items()
    ]
    return ask("import", files=uploads, answers=answers, into=into)


def column(shown, table, key):
    """The cells of one column of a long table."""
    [columns] = [candidate["columns"] for candidate in shown["tables"] if candidate["id"] == table]
    [found] = [one for one in columns if one["key"] == key]
    if found["type"] == "text":
        return [found["labels"][code] for code in numbers(found["codes"])]
    return numbers(found["values"]).tolist()
