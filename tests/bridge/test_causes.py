"""Every kind of cause, as the page meets it: it is drawn, and each of its buttons makes an edit that reads."""

import pytest

from support.bridge import MAP, ask, view
from support.seeded_mistakes import MISTAKES, spoiled


@pytest.mark.parametrize("mistake", MISTAKES)
def test_the_buttons_of_the_causes_change_the_text_and_the_verdict_offers_the_first(mistake):
    clicked = 0
    for seed in range(4):
        text = spoiled(mistake, seed)[0].text()
        if not (shown := ask("compute", text=text, fresh=True)["shown"]):
            continue
        ask("map", **MAP)
        actions = [action for block in view("causes") if block["type"] == "actions" for action in block["actions"]]
        assert shown["verdict"]["text"].endswith(shown["verdict"]["closing"])
        assert shown["verdict"]["actions"] in ([], actions[:1])
        for action in actions:
            edited = ask("edit", text=text, edit=action["edit"])
            assert edited["problems"] == [] and edited["text"] != text
            clicked += 1
    assert clicked
