"""Retakes the pictures in docs/images: a planner's day at the sample plant. It needs pdftoppm for the printed sheet."""

import subprocess
import tempfile
from datetime import datetime
from pathlib import Path

from driving import Driver
from PIL import Image

from sfjssp_gui.printing.pdf import write_pdf
from sfjssp_gui.printing.sheets import Selection, sheets_of
from sfjssp_gui.schedule.updating.update import Update
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.tables import Row
from sfjssp_gui.ui.actions.places import sample_path
from sfjssp_gui.ui.actions.progress import carry_out
from sfjssp_gui.ui.document import Document

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
SECONDS = 30
NEXT_MORNING = datetime(2027, 3, 2, 6)
BREAKDOWN = Row({"Who": "Lathe 2", "From": NEXT_MORNING, "To": NEXT_MORNING.replace(hour=18), "Reason": "Breakdown"})


def shrink(path: Path) -> None:
    Image.open(path).convert("RGB").quantize(192, Image.Quantize.FASTOCTREE).save(path, optimize=True)


def shoot(driver: Driver, name: str) -> None:
    driver.wait(0.4)
    driver.window.grab().save(str(path := IMAGES / f"{name}.png"))
    shrink(path)


def solve(driver: Driver, seconds: float = SECONDS) -> None:
    driver.start_solve(seconds)
    driver.wait_for_solve()


def print_a_sheet(document: Document) -> None:
    schedule = document.plan.result.chosen_schedule
    fullest = max(sheets_of(schedule, Selection("worker")), key=lambda sheet: len(sheet.lines))
    with tempfile.TemporaryDirectory() as folder:
        write_pdf(pdf := Path(folder, "sheet.pdf"), schedule, [fullest], "A4")
        subprocess.run(["pdftoppm", "-png", "-r", "90", "-singlefile", pdf, IMAGES / "sheet"], check=True)
    shrink(IMAGES / "sheet.png")


def come_in_next_morning(document: Document) -> None:
    update = Update(document.shop, document.review().model, document.plan, document.units.to_time(NEXT_MORNING))
    carry_out(document, "Update to now", update)
    absences = (*document.shop.rows(schema.ABSENCES), BREAKDOWN)
    document.edit("Add absence", document.shop.with_rows(schema.ABSENCES, absences))


def main() -> None:
    driver = Driver()
    window, page = driver.window, driver.window.plan_page
    driver.open(sample_path("plant_shop"))
    window.show_table(schema.ROUTES).view.go_to(1, 3)
    shoot(driver, "shop")
    solve(driver)
    shoot(driver, "plan")
    page.views.open(page.orders)
    page.orders.table.selectRow(0)
    shoot(driver, "orders")
    print_a_sheet(window.document)

    come_in_next_morning(window.document)
    solve(driver)
    page.banner.hide()
    page.views.open(page.changes)
    shoot(driver, "replan")

    driver.open(sample_path("hardening_shop"))
    solve(driver, 10)
    page.views.open(page.plots)
    shoot(driver, "trade-offs")
    driver.close()


if __name__ == "__main__":
    main()
