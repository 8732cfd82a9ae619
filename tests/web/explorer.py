"""The page as a user works it."""

import re

from playwright.sync_api import expect


class Explorer:
    def __init__(self, page):
        self.page = page

    def settle(self):
        # The margin is rebuilt on a timer of no length, which this one follows.
        self.page.evaluate(
            """async () => {
                do await new Promise((done) => setTimeout(done, 4));
                while (document.body.ariaBusy !== "false");
            }"""
        )

    def fact(self, name):
        self.settle()
        return [
            float(number)
            for number in re.findall(
                r"\d[\d.]*", self.page.locator(f"dt:text-is('{name}') + dd").last.inner_text().replace(",", "")
            )
        ]

    def centre(self, handle):
        self.settle()
        # In a drag, the other rings come back only when the pointer rests.
        self.page.locator("#handles:not(.veiled)").wait_for()
        box = self.page.get_by_label(handle, exact=True).bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drag(self, handle, dx, dy=0, *, release=True):
        x, y = self.centre(handle)
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + dx, y + dy, steps=4)
        if release:
            self.page.mouse.up()
        self.settle()

    def field(self, name):
        return self.page.locator(f'[name="{name}"]')

    def type(self, name, text):
        self.field(name).fill(text)
        self.field(name).press("Enter")
        self.settle()

    def span(self):
        return self.centre("Support B")[0] - self.centre("Support A")[0]

    def pole_distance(self):
        self.settle()
        return self.page.locator(".ray.k1").evaluate("ray => ray.getBBox().width * ray.getScreenCTM().a")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()
        self.settle()

    def start(self, title):
        self.page.select_option("#starters", label=title)
        self.settle()

    def solves(self):
        self.settle()
        expect(self.page.locator("#error")).to_be_hidden()

    def touch(self, *moments):
        """Each moment lists where the fingers are."""
        session = self.page.context.new_cdp_session(self.page)
        kinds = ["touchStart", *["touchMove" for _ in moments[1:]], "touchEnd"]
        for kind, fingers in zip(kinds, [*moments, []], strict=True):
            points = [{"x": x, "y": y, "id": number} for number, (x, y) in enumerate(fingers)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        session.detach()
        self.settle()

    def open(self, holds, part="", **files):
        self.press("Open…")
        self.page.select_option("#open-as", label=holds)
        if part:
            self.page.fill("#open-part input", part)
        sent = [
            {"name": name.replace("_", "."), "mimeType": "text/plain", "buffer": data} for name, data in files.items()
        ]
        self.page.set_input_files("#open-files", sent)
        self.press("Open the file")
