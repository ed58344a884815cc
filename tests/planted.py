"""Tiny shops that are short of one thing. Four jobs of 4 h at the mills are due on Monday, and two are late."""

from sfjssp_gui.schedule.plan import Plan
from tests.shops import MONDAY, resolved, searched, shop_of

_SHIFTS = "Who | Days | From | To \n | Mon-Fri | 06:00 | 14:00"
_SKILLS = "Worker | Station \n Ann | Mills \n Cy | Saw"


def planted(plant):
    """The saw is fully loaded as well, but no late order waits for it."""
    tool = "Vice" * (plant == "tool")
    sheets = {
        "shop": MONDAY,
        "jobs": "Job | Due \n Stock | \n" + "\n".join(f"{job} | 2027-03-01" for job in "ABCD"),
        "operations": "Job | Step | Stations | Time | Tools \n Stock | 1 | Saw | 960 \n"
        + "\n".join(f"{job} | 1 | Mills | 240 | {tool}" for job in "ABCD"),
        "stations": "Station | Group \n Saw \n Mill 1 | Mills" + "\n Mill 2 | Mills" * (plant != "station"),
        "workers": "Worker | Team \n Ann | Millers \n Bo | Millers \n Cy",
        "skills": _SKILLS + ("\n Bo | Saw" if plant == "skill" else "\n Bo | Mills"),
        "shifts": _SHIFTS + "\n Millers | Mon-Fri | 06:00 | 10:00" * (plant == "shift"),
    }
    return shop_of(**sheets | ({"tools": "Tool \n Vice"} if tool else {}))


def solved_plan(shop):
    model = resolved(shop)
    return Plan(searched(model, work=0.02), units=model.units)
