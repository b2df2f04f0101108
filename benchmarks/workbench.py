"""From leaving an edited field to its new drawing, in Chromium."""

import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from measure import Figure, report
from playwright.sync_api import sync_playwright

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from serving import workbench

_EDIT = """async (value) => {
    const field = document.querySelector('input[data-key="storeys[1].height"]');
    const old = document.querySelector("svg"), start = performance.now();
    field.value = value;
    field.dispatchEvent(new Event("change"));
    while (old.isConnected) await new Promise(requestAnimationFrame);
    await new Promise((painted) => setTimeout(painted));
    return performance.now() - start;
}"""

if __name__ == "__main__":
    figures = []
    with (
        tempfile.TemporaryDirectory() as name,
        workbench(name) as address,
        sync_playwright() as driver,
    ):
        page = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto(address)
        for example in ("Soft ground storey", "Masonry house", "Office frame to design"):
            for button in ("Start", example, "Storeys"):
                page.get_by_role("button", name=button, exact=True).click()
            page.locator("table").first.wait_for()
            times = [page.evaluate(_EDIT, f"{2.5 + step / 20} m") for step in range(15)]
            figures.append(Figure(f"{example}: an edit redraws in", median(times), "ms", 200))
            figures.append(Figure("  the slowest of 15", max(times), "ms"))
    sys.exit(report(figures))
