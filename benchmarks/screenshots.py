"""Retakes the pictures in docs/images. It needs a display, and pdftoppm for the printed sheet."""

import subprocess
import tempfile
from datetime import datetime
from pathlib import Path

from driving import Driver

from sfjssp_gui.printing.pdf import write_pdf
from sfjssp_gui.printing.sheets import Selection, sheets_of
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.tables import Row
from sfjssp_gui.ui.actions.places import sample_path

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"


def main() -> None:
    driver = Driver()
    window, document = driver.window, driver.window.document

    def shoot(name: str) -> None:
        driver.wait(0.4)
        window.grab().save(str(IMAGES / f"{name}.png"))

    driver.open(sample_path("plant_shop"))
    window.show_table(schema.ROUTES).view.go_to(1, 4)
    shoot("shop")
    driver.start_solve(30)
    driver.wait_for_solve()
    shoot("plan")
    schedule = document.plan.result.chosen_schedule
    with tempfile.TemporaryDirectory() as folder:
        fullest = max(sheets_of(schedule, Selection("worker")), key=lambda sheet: len(sheet.lines))
        write_pdf(pdf := Path(folder, "sheet.pdf"), schedule, [fullest], "A4")
        subprocess.run(["pdftoppm", "-png", "-r", "90", "-singlefile", pdf, IMAGES / "sheet"], check=True)

    driver.open(sample_path("machine_shop"))
    driver.start_solve(30)
    driver.wait_for_solve()
    begins = datetime(2027, 3, 2, 8)
    breakdown = Row({"Who": "Pallet mill", "From": begins, "To": begins.replace(hour=12), "Reason": "Breakdown"})
    document.edit(
        "Add absence", document.shop.with_rows(schema.ABSENCES, (*document.shop.rows(schema.ABSENCES), breakdown))
    )
    window.solves.replan_from(document.units.to_time(begins))
    driver.wait_for_solve()
    window.plan_page.gantt.view.zoom(2.2, around=1100)
    shoot("replan")
    driver.close()


if __name__ == "__main__":
    main()
