"""What a user sees and does, in the words of the page."""

import json

from playwright.sync_api import expect


def card(page, title):
    return page.get_by_role("region", name=title, exact=True)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def figure(page, label):
    """The headline figure under a label."""
    return page.locator(".figures .card").filter(has=page.get_by_text(label, exact=True)).locator(".value")


def legend(page, title):
    return card(page, title).locator(".legend li")


def row_labels(page):
    return card(page, "Commitment").locator(".ytick text")


def rows(page, table):
    """The text of each cell of a table's body."""
    body = page.get_by_role("table", name=table, exact=True).locator("tbody")
    return body.evaluate("body => [...body.rows].map(row => [...row.cells].map(cell => cell.textContent))")


def drawn(page, title):
    """The traces of a card's chart, once it is on the screen."""
    expect(card(page, title).locator(".nsewdrag")).to_be_attached()
    return card(page, title).locator(".plot").evaluate("plot => plot.data")


def hover(page, title, across, down=0.5):
    """The lines of the hover at a point of a chart, given as fractions of its area."""
    area = card(page, title).locator(".nsewdrag")
    area.scroll_into_view_if_needed()
    box = area.bounding_box()
    page.mouse.move(0, 0)
    label = card(page, title).locator(".hovertext .line")
    expect(label).to_have_count(0)
    page.mouse.move(box["x"] + across * box["width"], box["y"] + down * box["height"])
    expect(label.first).to_be_attached()
    return [line.removeprefix("■ ") for line in label.all_text_contents()]


def fits_the_screen(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def choose(page, files):
    """Picks files, given as a name for each text or job."""
    texts = {name: content if isinstance(content, str) else json.dumps(content) for name, content in files.items()}
    payloads = [{"name": name, "mimeType": "text/plain", "buffer": text.encode()} for name, text in texts.items()]
    page.get_by_label("Choose files").set_input_files(payloads)


def drop(page, files):
    page.evaluate(
        """files => {
            const dataTransfer = new DataTransfer();
            for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name));
            const event = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
            document.querySelector(".drop").dispatchEvent(event);
        }""",
        files,
    )


def download(page, name):
    with page.expect_download() as started:
        button(page, name).click()
    return started.value


def on_the_map(page, across, down):
    """The lines of the map's hover at a point, in pixels from its middle."""
    canvas, tip = card(page, "Network").locator("canvas"), page.get_by_role("tooltip")
    canvas.scroll_into_view_if_needed()
    page.evaluate("new Promise(requestAnimationFrame)")
    box = canvas.bounding_box()
    page.mouse.move(0, 0)
    canvas.hover(position={"x": box["width"] / 2 + across, "y": box["height"] / 2 + down})
    expect(tip).to_be_visible()
    return tip.locator("> *").all_text_contents()


def map_reach(page):
    """The pixels from the middle of a whole map to its northernmost and southernmost buses."""
    return card(page, "Network").locator("canvas").bounding_box()["height"] / 2 - 40
