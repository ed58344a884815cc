"""Random shops after the three profiles of the thesis's chapter 4.2. docs/model.md lists our assumptions."""

from __future__ import annotations

from dataclasses import dataclass
from random import Random
from typing import Any, NamedTuple

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Shop, make_shop

Range = tuple[int, int]
# Set-ups between single operations grow with the square of the shop, so larger shops get families.
MOST_SETUP_ROWS = 20_000
FAMILIES = 8
MOST_TIMES_ROWS = 250_000


class Odds(NamedTuple):
    manual: float
    semi_automatic: float  # among those that are not manual
    station_cannot_run: float
    speed_cannot_run: float
    worker_cannot_run: float
    worker_cannot_use: float
    speed_is_barred: float


@dataclass(frozen=True)
class Profile:
    jobs: Range
    steps: Range
    speeds: int
    manual_time: Range
    slowest_time: Range
    top_power: Range
    setup_time: Range
    startup_time: Range
    odds: Odds
    stations: Range = (3, 4)
    workers: Range = (2, 3)
    low_power: Range = (7, 10)
    idle_power: Range = (3, 5)
    setup_power: Range = (6, 10)
    startup_multiplier: Range = (5, 8)


PROFILES = {
    "paint": Profile(
        jobs=(4, 5),
        steps=(2, 3),
        speeds=3,
        manual_time=(360, 600),
        slowest_time=(540, 600),
        top_power=(30, 40),
        setup_time=(30, 240),
        startup_time=(45, 120),
        odds=Odds(0.6, 0.7, 0.05, 0.03, 0.15, 0.1, 0.05),
    ),
    "guitar": Profile(
        jobs=(3, 3),
        steps=(4, 6),
        speeds=3,
        manual_time=(45, 480),
        slowest_time=(360, 480),
        top_power=(35, 45),
        setup_time=(0, 180),
        startup_time=(30, 90),
        odds=Odds(0.15, 0.25, 0.2, 0.05, 0.05, 0.05, 0.05),
    ),
    "sewing": Profile(
        jobs=(5, 6),
        steps=(2, 3),
        speeds=4,
        manual_time=(60, 360),
        slowest_time=(240, 360),
        top_power=(40, 50),
        setup_time=(5, 180),
        startup_time=(5, 30),
        odds=Odds(0.2, 0.9, 0.05, 0.1, 0.1, 0.05, 0.15),
    ),
}


@dataclass(frozen=True)
class Size:
    """None leaves a count to the profile."""

    jobs: int | None = None
    steps: int | None = None
    stations: int | None = None
    workers: int | None = None


def generate(profile: str, seed: int, size: Size | None = None) -> Shop:
    """The same arguments always give the same shop. ValueError for a size that no workbook could hold."""
    return _Generator(profile, seed, size or Size()).shop()


class _Station(NamedTuple):
    name: str
    kind: str
    speeds: int
    top_speeds: dict[str, int]  # by worker


class _Generator:
    def __init__(self, name: str, seed: int, size: Size) -> None:
        if any(count is not None and count < 1 for count in vars(size).values()):
            raise ValueError("A shop needs at least one job, step, station and worker.")
        self.profile, self.size, self.random = PROFILES[name], size, Random(f"{name} {seed}")
        self.rows: dict[Table, list[dict[str, Any]]] = {table: [] for table in schema.TABLES}
        self.rows[schema.SHOP] = [
            {"Setting": "Format", "Value": 1},
            {"Setting": "Name", "Value": f"{name} {seed}"},
        ]
        self.eligible: dict[tuple[str, str], list[str]] = {}

    def draw(self, bounds: Range) -> int:
        # Of Random's methods, only random() is promised to stay the same in every version of Python.
        return bounds[0] + int(self.random.random() * (bounds[1] - bounds[0] + 1))

    def happens(self, odds: float) -> bool:
        return self.random.random() < odds

    def shop(self) -> Shop:
        profile, size = self.profile, self.size
        workers = [f"W{number + 1}" for number in range(size.workers or self.draw(profile.workers))]
        self.rows[schema.WORKERS] = [{"Worker": worker} for worker in workers]
        stations = [self.station(f"M{n + 1}", workers) for n in range(size.stations or self.draw(profile.stations))]
        for job in range(size.jobs or self.draw(profile.jobs)):
            self.rows[schema.JOBS].append({"Job": f"J{job + 1}"})
            for step in range(size.steps or self.draw(profile.steps)):
                self.operation(f"J{job + 1}", step + 1, stations)
        self.setups()
        return make_shop(self.rows)

    def station(self, name: str, workers: list[str]) -> _Station:
        profile, odds = self.profile, self.profile.odds
        kind = (
            "manual"
            if self.happens(odds.manual)
            else "semi-automatic"
            if self.happens(odds.semi_automatic)
            else "automatic"
        )
        speeds = 1 if kind == "manual" else self.draw((2, profile.speeds))
        cells = {"Station": name, "Type": kind, "Idle power": float(self.draw(profile.idle_power))}
        cells["Start-up time"] = float(self.draw(profile.startup_time))
        cells["Start-up power"] = float(self.draw(profile.startup_multiplier) * profile.top_power[1])
        self.rows[schema.STATIONS].append(cells)
        self.rows[schema.SPEEDS] += ({"Station": name, "Speed": s + 1, "Time factor": 0.5**s} for s in range(speeds))
        able = [worker for worker in workers if not self.happens(odds.worker_cannot_use)] or workers[:1]
        top_speeds = {
            w: next((s for s in range(1, speeds) if self.happens(odds.speed_is_barred)), speeds) for w in able
        }
        self.rows[schema.SKILLS] += ({"Worker": w, "Station": name, "Top speed": top} for w, top in top_speeds.items())
        return _Station(name, kind, speeds, top_speeds)

    def operation(self, job: str, step: int, stations: list[_Station]) -> None:
        odds, times = self.profile.odds, list[dict[str, Any]]()
        # Draws that leave no way to run the operation are drawn again, so every shop can be solved.
        while not times:
            workers = [row["Worker"] for row in self.rows[schema.WORKERS] if not self.happens(odds.worker_cannot_run)]
            offered = [s for s in stations if not self.happens(max(odds.station_cannot_run, 1 - 4 / len(stations)))]
            times = [row for station in offered for row in self.times(station, workers)]
        self.rows[schema.OPERATIONS].append({"Job": job, "Step": float(step)})
        self.rows[schema.TIMES] += ({"Job": job, "Step": float(step), **row} for row in times)
        for place in dict.fromkeys((row["Station"], row["Worker"]) for row in times):
            self.eligible.setdefault(place, []).append(f"{job}/{step}")
        if len(self.rows[schema.TIMES]) > MOST_TIMES_ROWS:
            raise ValueError(f"That shop needs more than {MOST_TIMES_ROWS:,} rows of times. Ask for a smaller one.")

    def times(self, station: _Station, workers: list[str]) -> list[dict[str, Any]]:
        profile, rows = self.profile, []
        slowest, low, top = (
            self.draw(profile.slowest_time),
            self.draw(profile.low_power),
            self.draw(profile.top_power),
        )
        manual_power = self.draw((profile.low_power[0], profile.top_power[1]))
        for speed in range(1, station.speeds + 1):
            if self.happens(profile.odds.speed_cannot_run):
                continue
            for worker in (worker for worker in workers if station.top_speeds.get(worker, 0) >= speed):
                if station.kind == "manual":
                    time, power = self.draw(profile.manual_time), manual_power
                else:
                    skill = self.draw((75, 125)) / 100 if station.kind == "semi-automatic" else 1
                    time = round(slowest * 0.5 ** (speed - 1) * skill)
                    power = round(low + (top - low) * (speed - 1) / (station.speeds - 1))
                rows.append(
                    {
                        "Station": station.name,
                        "Worker": worker,
                        "Speed": speed,
                        "Time": float(time),
                        "Power": float(power),
                    }
                )
        return rows

    def setups(self) -> None:
        subjects: dict[tuple[str, str | None], list[str]] = dict(self.eligible.items())
        if sum(len(operations) ** 2 for operations in subjects.values()) > MOST_SETUP_ROWS:
            families = [f"F{number + 1}" for number in range(FAMILIES)]
            for operation in self.rows[schema.OPERATIONS]:
                operation["Family"] = families[self.draw((0, FAMILIES - 1))]
            used = sorted({operation["Family"] for operation in self.rows[schema.OPERATIONS]})
            subjects = {(station, None): used for station, _ in self.eligible}
        powers: dict[tuple[str, str, str], int] = {}
        for (station, worker), names in subjects.items():
            for after in names:
                for before in (schema.START, *(name for name in names if name != after or worker is None)):
                    power = powers.setdefault((before, after, station), self.draw(self.profile.setup_power))
                    cells = {"From": before, "To": after, "Station": station, "Worker": worker}
                    self.rows[schema.SETUPS].append(
                        {**cells, "Time": float(self.draw(self.profile.setup_time)), "Power": float(power)}
                    )
