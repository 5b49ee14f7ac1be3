from playwright.sync_api import expect

from scm.formats.model_file import model_json
from tests.browser.driver import card, chart, dot_position, download, overlapping_labels, press, upload
from tests.browser.waiting import settle
from tests.timed_models import crowded

LIT = ".barlayer .point:not(.rp-unlit)"


def names(locator):
    return set(locator.evaluate_all("boxes => boxes.map(box => box.dataset.name)"))


def spilling_labels(network):
    return network.evaluate(
        """root => [...root.querySelectorAll('.barlayer .point > path')].flatMap((box, index) => {
            const label = root.querySelectorAll('.bartext, .textpoint text')[index];
            const [a, b] = [box, label].map(part => part.getBoundingClientRect());
            const spills = b.left < a.left || b.right > a.right || b.top < a.top || b.bottom > a.bottom;
            return spills ? label.textContent : [];
        })"""
    )


def test_the_network_lights_up_takes_keys_and_zooms(server, visit):
    page = visit(f"{server.url}/what-if?model=mask-options", scheme="dark")
    network = chart(page, "network")
    page.mouse.move(*dot_position(page, "Wire drawer"))
    expect(network.locator(LIT)).to_have_count(4)
    assert names(network.locator(LIT)) == {"Aluminium smelter", "Wire drawer", "Nose clip maker", "Mask plant"}
    expect(network.locator(".scatterlayer .js-line:not(.rp-unlit)")).to_have_count(3)
    assert not spilling_labels(network)
    page.mouse.move(0, 0)
    network.get_by_label("Show whom a hazard hits").select_option("River flood")
    assert names(network.locator(LIT)) == {"Melt-blown North", "Melt-blown South", "Spunbond mill"}

    # In one step, since the cross-check's answer brings a new figure, and that rightly takes these marks away.
    marked = network.evaluate(
        """root => {
            root.showFunded(['Flood wall']);
            return [root.classList.contains('rp-stale'), root.querySelectorAll('[data-funded=true]').length];
        }"""
    )
    assert marked == [True, 1]
    network.get_by_role("button", name="Refinery. Chance of disruption: 4%").focus()
    page.keyboard.press("ArrowDown")
    assert names(network.locator(".rp-focused")) == {"Rubber plantation"}
    assert names(network.locator(LIT)) == {"Rubber plantation", "Elastic yarn mill", "Ear loop maker", "Mask plant"}

    page = visit(f"{server.url}/what-if?model=batteries-200")
    network = chart(page, "network")
    network.get_by_role("button", name="Module plant 4. Chance").focus()
    network.evaluate("root => root.showFunded([])")
    page.keyboard.press("Enter")
    expect(card(page, "Cost")).not_to_have_text("0")
    expect(network).not_to_contain_class("rp-stale")
    settle(page)
    expect(network.get_by_text("or", exact=True).first).to_be_visible()
    assert not spilling_labels(network)
    box = network.locator('[data-name="Module plant 4"] > path')
    whole, cost = box.bounding_box(), card(page, "Cost").inner_text()
    network.get_by_role("button", name="Zoom in").click()
    assert box.bounding_box()["width"] > 1.3 * whole["width"]
    x, y = dot_position(page, "Module plant 4")
    start = box.bounding_box()["x"]
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 40, y, steps=4)
    page.mouse.up()
    settle(page)
    assert round(box.bounding_box()["x"] - start) == 40
    assert card(page, "Cost").inner_text() == cost
    network.get_by_role("button", name="Fit the whole chain").click()
    assert round(box.bounding_box()["width"]) == round(whole["width"])


def test_crowded_shares_show_on_pointing_and_no_label_overlaps_on_screen_or_in_a_download(server, visit, tmp_path):
    page = visit(f"{server.url}/what-if?model=paper-2-3-1")
    press(page, "Open a file")
    upload(page, "crowded.json", model_json.write(crowded()).encode())
    network = chart(page, "network")
    shares = network.locator(".tracepointing .textpoint:visible")
    page.mouse.move(*dot_position(page, "Works 1"))
    expect(shares.filter(has_text="+30%").first).to_be_visible()
    assert not overlapping_labels(network)
    page.mouse.move(0, 0)
    expect(shares).to_have_count(0)
    network.get_by_role("button", name="Works 2. ").focus()
    expect(shares.first).to_be_visible()
    assert not overlapping_labels(network)

    saved = visit(download(page, network.get_by_role("button", name="SVG"), tmp_path).as_uri()).locator("svg").first
    assert f"Model: {crowded().name}. Plan: no action." in saved.text_content()
    assert "+30%" not in saved.text_content()
    assert not overlapping_labels(saved)
