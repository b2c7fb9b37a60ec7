"""Geodesics take a wheel that is installed only when one is asked for."""

from playwright.sync_api import expect

from buildkit.site import SINGLE_FILE
from support.page import FREE_STATION, App, link_fragment

# Along the central meridian of UTM, where the grid shortens a line by 0.9996.
LINE = {"task": "inverse", "from": "500000 0", "to": "500000 9996"}
LINK = link_fragment(FREE_STATION, {"tab": "tools", "views": {"tools": "grid"}, "settings": {"grid": LINE}})


def expect_the_line(app):
    expect(app.view.get_by_role("row", name="10000.0000 9996.0000 -4.0000")).to_be_visible()


def is_installed(app):
    (worker,) = app.page.workers
    return worker.evaluate(
        """pyodide.runPython("bool(__import__('importlib.util').util.find_spec('geographiclib'))")"""
    )


def test_the_wheel_comes_with_the_first_geodesic(profile, site):
    page, requested = profile().new_page(), []
    page.on("request", lambda request: requested.append(request.url))
    app = App(page).visit(site).wait()
    app.show_view("Tools", "grid")
    expect(app.view.get_by_role("row", name="P1")).to_be_visible()
    assert not is_installed(app) and not any("geographiclib" in url for url in requested)

    app.view.get_by_label("Task").select_option(LINE["task"])
    app.view.get_by_label("From", exact=True).fill(LINE["from"])
    app.view.get_by_label("To", exact=True).fill(LINE["to"])
    expect_the_line(app)
    assert is_installed(app) and sum("geographiclib" in url for url in requested) == 1


def test_a_link_opens_on_a_geodesic_with_no_server(page, dist, serve):
    server = serve(dist)
    page.goto(server.url)
    expect(page.get_by_test_id("offline")).to_have_attribute("data-offline", "ready")
    server.stop()
    page.context.new_cdp_session(page).send("Network.clearBrowserCache")
    page.goto("about:blank")
    expect_the_line(App(page).visit(server.url + LINK))


def test_a_link_opens_on_a_geodesic_in_the_single_file(new_context, dist):
    expect_the_line(App(new_context(offline=True).new_page()).visit((dist / SINGLE_FILE).as_uri() + LINK))
