"""How long a customer waits for a date, for each of a shop's first products."""

import argparse
import time
from itertools import islice
from pathlib import Path

from common import prepare

from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.shop.edits.enquiries import Enquiry, on_offer
from sfjssp_gui.solve.promise.promiser import promise


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plan", type=Path, help="a workbook with a saved plan")
    parser.add_argument("--products", type=int, default=5)
    parser.add_argument("--quantity", type=float, default=20)
    arguments = parser.parse_args()
    prepare()
    opened = open_shop(arguments.plan)
    for product in islice(on_offer(opened.shop), arguments.products):
        begun = time.monotonic()
        answers = promise(opened.shop, opened.plan, Enquiry(product, arguments.quantity))
        print(f"{product}: {len(answers.offers)} answers in {time.monotonic() - begun:.2f} s", flush=True)


if __name__ == "__main__":
    main()
