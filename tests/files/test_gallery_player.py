"""The gallery's index plays a construction, opened from disk."""

import funicular as fn
from funicular.files.gallery import Entry, index_page, steps_file, steps_script


def test_the_index_plays_the_steps_from_disk(browser, tmp_path):
    from playwright.sync_api import expect

    problem = fn.Cable(span=20, sag=4, loads=[fn.PointLoad(at=10, down=8)], title='</script> "odd" & #1')
    steps, drawing = fn.draw(fn.solve(problem)).steps, tmp_path / "odd #1.svg"
    steps_file(drawing).write_text(steps_script(steps), "utf-8")
    entries = [Entry(path, path, problem.title) for path in (drawing, tmp_path / "lost.svg")]
    (tmp_path / "index.html").write_text(index_page(entries, tmp_path), "utf-8")
    page = browser.new_page()
    page.clock.install()
    page.goto((tmp_path / "index.html").as_uri())
    page.get_by_text("Step by step").first.click()
    expect(page.locator("#count")).to_have_text(f"Step 1 of {len(steps)}")
    page.keyboard.press("ArrowRight")
    shown = "async frame => (await frame.decode(), decodeURIComponent(frame.src.split(',')[1]))"
    assert page.locator("#frame").evaluate(shown) == steps[1].svg()
    page.click("#play")
    page.clock.run_for(120_000)
    expect(page.locator("#frame")).to_have_attribute("alt", steps[-1].caption)
    expect(page.locator("#play")).to_have_text("Play")
    page.keyboard.press("Escape")
    page.get_by_text("Step by step").last.click()
    expect(page.locator("#count")).to_have_text("lost.steps.js could not be loaded")
    page.close()
