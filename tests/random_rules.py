"""Mixes the rules of format 2 into the tables of `random_shop`. Each falls on some rows and spares others."""

from datetime import datetime, time, timedelta

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.columns import Cycle

# In the order in which they are applied.
EVERY_RULE = (
    *("time_goal", "hand_over", "dated_shifts", "priority", "setup_time", "batch", "wait", "transfer", "tools"),
    *("tends", "outside", "needs", "progress", "groups", "teams", "products"),
)
ENERGY_RULES = ("tariff", "negative_prices", "peak_charge", "peak_limit")


def add_rules(tables, rules, random, scale):
    """Dated shifts, and any use for hand-over, come only with calendars."""
    mixer = _Mixer(tables, random, scale)
    if {"batch", "transfer", "progress"} & set(rules):
        for job in mixer.jobs:
            job["Quantity"] = float(random.randint(1, 4))
    for rule in sorted(rules, key=(*EVERY_RULE, *ENERGY_RULES).index):
        getattr(mixer, rule)()


class _Mixer:
    def __init__(self, tables, random, scale):
        self.tables, self.random, self.scale = tables, random, scale
        self.jobs, self.operations = tables[schema.JOBS], tables[schema.OPERATIONS]
        self.start = next((row["Value"] for row in tables[schema.SHOP] if row["Setting"] == "Start"), None)

    def chance(self, share=0.5):
        return self.random.random() < share

    def length(self, most):
        return float(self.random.randint(0, most * self.scale))

    def some(self, rows, share=0.5):
        return [row for row in rows if self.chance(share)]

    def add(self, table, cells):
        self.tables[table].append(cells)

    def route(self, job):
        return [row for row in self.operations if row["Job"] == job["Job"]]

    def set(self, setting, value):
        self.add(schema.SHOP, {"Setting": setting, "Value": value})

    def time_goal(self):
        self.set("Time goal", self.random.choice(["end", "lateness", "lead time"]))

    def hand_over(self):
        self.set("Hand over", self.chance(0.8))
        if self.start:
            # Idle can do anything, at a rate of their own, and comes as the others leave.
            for station in "AB":
                factor = self.random.choice([1.0, 1.5])
                self.add(schema.SKILLS, {"Worker": "Idle", "Station": station, "Time factor": factor})
            since = self.random.choice([10, 14, 15])
            self.add(schema.SHIFTS, {"Who": "Idle", "Days": (0, 1, 2, 3, 4), "From": time(since), "To": time(22)})

    def dated_shifts(self):
        if not self.start:
            return

        def day(earliest, latest):
            return self.start.date() + timedelta(self.random.randint(earliest, latest))

        for row in self.some(list(self.tables[schema.SHIFTS]), 0.3):
            last = day(-1, 2)
            self.add(schema.SHIFTS, row | {"First day": last + timedelta(self.random.randint(1, 3))})
            row["Last day"] = last
        for who in self.some(["V", "A"], 0.3):
            cycle = self.random.choice([Cycle((1, 2), 4), Cycle((1, 2, 3, 5), 6)])
            self.add(
                schema.SHIFTS, {"Who": who, "Days": cycle, "From": time(5), "To": time(17), "First day": day(-5, 1)}
            )
        for who in self.some([None, "W", "B"], 0.3):
            days = {"First day": day(-1, 1), "Last day": self.random.choice([None, day(1, 3)])}
            self.add(schema.SHIFTS, {"Who": who, "From": time(15), "To": time(self.random.choice([18, 2])), **days})

    def priority(self):
        for job in self.some(self.jobs):
            job["Priority"] = self.random.choice([0.0, 0.5, 2.0, 5.0])

    def setup_time(self):
        for row in self.some(self.operations):
            row["Set-up time"] = self.length(5)

    def batch(self):
        for row in self.some(self.operations, 0.25):
            row["Batch"] = self.random.choice([1.0, 2.0, 3.0, schema.ALL])

    def wait(self):
        for row in self.some(self.operations, 0.4):
            row["Wait"] = self.length(10)

    def transfer(self):
        for row in self.some(self.operations, 0.6):
            row["Transfer"] = self.random.choice([1.0, 1.0, 2.0])

    def tools(self):
        self.tables[schema.TOOLS] = [{"Tool": "Jig"}, {"Tool": "Gauge", "Count": self.random.randint(1, 2)}]
        for row in self.some(self.operations):
            row["Tools"] = self.random.choice([("Jig",), ("Jig",), ("Gauge",), ("Jig", "Gauge")])

    def tends(self):
        for row in self.some(self.tables[schema.STATIONS], 0.6):
            row["Tends"] = self.random.randint(2, 3)

    def outside(self):
        self.add(schema.STATIONS, {"Station": "Out", "Type": schema.OUTSIDE})
        for row in self.some(self.operations, 0.3):
            row["Stations"] = (*self.random.choice([(), row["Stations"]]), "Out")
        if self.tables[schema.TRAVEL]:
            self.add(schema.TRAVEL, {"From": "A", "To": "Out", "Part time": self.length(6)})
        if self.start and self.chance():
            self.add(schema.SHIFTS, {"Who": "Out", "Days": (0, 2, 3, 5), "From": time(8), "To": time(12)})

    def needs(self):
        # Only jobs listed later are needed, so there is no circle.
        for number, job in enumerate(self.jobs):
            for other in self.some(self.jobs[number + 1 :], 0.35):
                row, part = self.random.choice(self.route(job)), self.random.choice(self.route(other))
                name = self.random.choice([other["Job"], f"{other['Job']}/{part['Step']:g}"])
                row["Needs"] = (*row.get("Needs", ()), name)

    def progress(self):
        """The first job is never finished, and what is under way waits for nothing that it could block."""
        stations, tools = set(), set()
        for job in self.some(self.jobs):
            route = self.route(job)
            step = self.random.choice(route)
            is_finished = self.chance(0.4) and (job is not self.jobs[0] or step is not route[-1])
            done = self.random.choice([schema.ALL, job["Quantity"]]) if is_finished else self.pieces(job)
            row = {"Job": job["Job"], "Step": step["Step"], "Done": done}
            row["Time left"] = self.length(10) if self.chance(0.4) else None
            station, held = self.random.choice(step["Stations"]), set(() if is_finished else step.get("Tools", ()))
            if self.chance(0.7) and station not in stations and not held & tools and not step.get("Needs"):
                row["Station"] = station
                stations |= {station} - {"Out"}
                tools |= held
            self.add(schema.PROGRESS, row)

    def pieces(self, job):
        return float(self.random.randrange(int(job["Quantity"]))) or None

    def groups(self):
        for row in self.tables[schema.STATIONS][:2]:
            row["Group"] = "Both"
        for row in self.operations:
            row["Stations"] = ("Both",) if row["Stations"] == ("A", "B") else row["Stations"]
        self.name_the_whole("Station", "Both")
        if self.chance():
            self.add(schema.SPEEDS, {"Station": "Both", "Speed": 1, "Time factor": 1.25})
        if self.tables[schema.TRAVEL] and self.chance():
            self.add(schema.TRAVEL, {"From": "Both", "To": "Both", "Part time": self.length(4)})

    def teams(self):
        for row in self.tables[schema.WORKERS][:2]:
            row["Team"] = "Crew"
        self.name_the_whole("Worker", "Crew")
        if self.chance():
            station = self.random.choice(["A", "B", self.tables[schema.STATIONS][0].get("Group", "A")])
            self.add(schema.SKILLS, {"Worker": "Crew", "Station": station, "Time factor": 2.0})

    def name_the_whole(self, heading, name):
        for row in self.some(self.operations, 0.3):
            for named in self.some([name, "A" if heading == "Station" else "V"], 0.7):
                self.add(
                    schema.TIMES, {"Job": row["Job"], "Step": row["Step"], heading: named, "Time": self.length(12)}
                )
        if self.chance():
            self.add(schema.SETUPS, {"From": schema.SAME, heading: name, "Time": self.length(5)})
        if self.start and self.chance(0.3):
            self.add(schema.SHIFTS, {"Who": name, "Days": (0, 1, 2, 3, 4, 5), "From": time(7), "To": time(16)})
        if self.start and self.chance(0.3):
            since = float(self.random.randint(0, 2000))
            self.add(schema.ABSENCES, {"Who": name, "From": since, "To": since + self.random.randint(5, 600)})

    def products(self):
        for job in self.some(self.jobs):
            route, product = self.route(job), job["Job"].replace("J", "P")
            if any(row.get("Needs") for row in route):
                continue
            job["Product"] = product
            for row in route:
                self.operations.remove(row)
                self.add(schema.ROUTES, row | {"Job": None, "Product": product})
            for row in self.some(self.tables[schema.TIMES]):
                row["Job"] = product if row["Job"] == job["Job"] else row["Job"]
            if self.chance():
                self.add(schema.SETUPS, {self.random.choice(["From", "To"]): f"{product}/1", "Time": self.length(5)})

    def rates(self):
        return {"Price": self.random.choice([0.05, 0.1, 0.3, 0.6]), "Carbon": float(self.random.randint(1, 9) * 50)}

    def tariff(self):
        """A flat rate, and mostly weekly and dated ones too."""
        if not self.start:
            self.start = datetime(2027, 3, 1, self.random.randint(0, 23), self.random.choice([0, 7, 50]))
            self.set("Start", self.start)
        self.set("Energy goal", self.random.choice(["cost", "cost", "cost", "carbon", "use"]))
        self.add(schema.TARIFF, self.rates())
        for since, until in self.some([(22, 7), (8, 9), (12, 14)], 0.6):
            days = self.random.choice([None, (0, 1, 2, 3, 4)])
            self.add(schema.TARIFF, {"Days": days, "From": time(since), "To": time(until), **self.rates()})
        moment = self.start - timedelta(minutes=5)
        for _ in range(self.random.choice([0, 1, 12])):
            since, moment = moment, moment + timedelta(minutes=self.length(10) + 1)
            self.add(schema.TARIFF, {"From": since, "To": moment, **self.rates()})

    def negative_prices(self):
        for row in self.some(self.tables[schema.TARIFF], 0.4):
            row["Price"] = self.random.choice([0.0, -0.05, -0.4])

    def peak_charge(self):
        if self.chance(0.6):
            self.set("Peak charge", self.random.choice([0.1, 5.0]))

    def peak_limit(self):
        """Often too low for the fast speed, and for two stations at once."""
        if self.chance(0.7):
            self.set("Peak limit", float(self.random.randint(6, 16)))
