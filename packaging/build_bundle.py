"""Builds the desktop bundle into dist/, with its icon and licences, and tries it once."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import PyInstaller.__main__
from licences import gather_licences
from PIL import Image
from PySide6.QtGui import QGuiApplication, QIcon
from trimming import shrink_on_linux

import sfjssp_gui

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD, BUNDLE = ROOT / "build", ROOT / "dist" / "sfjssp"


def draw_icons() -> None:
    BUILD.mkdir(exist_ok=True)
    application = QGuiApplication(["icons", "-platform", "offscreen"])
    QIcon(str(ROOT / "resources" / "icon.svg")).pixmap(512, 512).save(str(BUILD / "icon.png"))
    application.shutdown()
    for suffix in (".ico", ".icns"):
        Image.open(BUILD / "icon.png").save(BUILD / f"icon{suffix}")


def try_bundle() -> None:
    """A bundle that lacks a module or CBC builds without complaint, and fails only when it is used."""
    with tempfile.TemporaryDirectory() as folder:

        def run(*arguments: str | Path) -> None:
            subprocess.run(
                [BUNDLE / "sfjssp", *arguments], cwd=folder, env={**os.environ, "SFJSSP_CACHE": folder}, check=True
            )

        run("generate", "paint", "--jobs", "2", "--steps", "2", "-o", "shop.xlsx")
        for solver in ("cbc", "highs"):
            run("solve", "shop.xlsx", "--engine=milp", f"--solver={solver}", "--weights=1,1,1", "--json=result.json")
            if json.loads(Path(folder, "result.json").read_bytes())["runs"][0]["status"] != "optimal":
                sys.exit(f"The bundle's {solver} did not prove a tiny shop.")
        run("solve", ROOT / "sample_shops" / "plant_shop.xlsx", "--time-limit=2", "-o", "plan.xlsx")
        run("print", "plan.xlsx", "--pdf", "sheets.pdf")


def main() -> None:
    draw_icons()
    folders = ["--distpath", str(BUNDLE.parent), "--workpath", str(BUILD)]
    PyInstaller.__main__.run([str(HERE / "sfjssp.spec"), "--noconfirm", "--log-level", "WARN", *folders])
    gather_licences(BUNDLE / "licences", BUILD / "sfjssp" / "COLLECT-00.toc")
    if sys.platform == "linux":
        shrink_on_linux(BUNDLE)
        shutil.copy(BUILD / "icon.png", BUNDLE / "sfjssp.png")
        for name in ("sfjssp.desktop", "add-to-menu.sh"):
            shutil.copy(HERE / name, BUNDLE)
    try_bundle()
    if sys.platform == "win32" and (inno_setup := shutil.which("iscc")):
        subprocess.run([inno_setup, f"/DVersion={sfjssp_gui.__version__}", HERE / "installer.iss"], check=True)
    print(f"The bundle is in {BUNDLE}")


if __name__ == "__main__":
    main()
