"""Every table of a shop, declared once. The reader, the writer, the editor and validation derive from it."""

from __future__ import annotations

from dataclasses import replace

from sfjssp_gui.shop.columns import Column as Column
from sfjssp_gui.shop.columns import Kind as Kind
from sfjssp_gui.shop.columns import Names as Names
from sfjssp_gui.shop.columns import Table as Table
from sfjssp_gui.shop.figures import END, ENERGY, ENERGY_GOALS, TIME_GOALS

FORMAT = 2
START = "(start)"
SAME = "(same)"
NO = "no"
ALL = "all"
OUTSIDE = "outside"
FORBIDDING_TIME = 999_999
TIME_KINDS = (Kind.DURATION, Kind.DURATION_OR_NO, Kind.MOMENT)


def _extras(*columns: Column) -> tuple[Column, ...]:
    return tuple(replace(column, is_extra=True) for column in columns)


def _power(heading: str, help: str) -> Column:
    return Column(heading, Kind.NUMBER, help, is_power=True)


def _name(heading: str, names: Names, help: str, *, required: bool = False) -> Column:
    return Column(heading, Kind.NAME, help, required=required, refers_to=names)


SETTINGS = {
    setting.heading: setting
    for setting in (
        Column("Format", Kind.WHOLE, "The version of the workbook format: 1 or 2.", positive=True),
        Column("Name", Kind.TEXT, "The shop's name, printed on every sheet."),
        Column("Time unit", Kind.CHOICE, "The unit of all times.", default="min", choices=("s", "min", "h")),
        Column("Power unit", Kind.TEXT, "The unit of all powers.", default="kW"),
        Column("Start", Kind.DATE_TIME, "When the plan begins. Dates and shifts need it."),
        Column("Pause over breaks", Kind.YES_NO, "May an operation stop for a break?", default=True),
        Column(
            "Due dates",
            Kind.CHOICE,
            "first: being on time comes before all else. report: lateness is only shown.",
            default="first",
            choices=("first", "report"),
        ),
        *_extras(
            Column("Hand over", Kind.YES_NO, "May somebody else finish what a worker began?", default=False),
            Column(
                "Time goal",
                Kind.CHOICE,
                "What to shorten: the end of all work, the jobs' lateness, or their mean time in the shop.",
                default=END.goal,
                choices=tuple(TIME_GOALS),
            ),
            Column(
                "Energy goal",
                Kind.CHOICE,
                "What to save: the energy used, its cost by the Tariff, or its carbon.",
                default=ENERGY.goal,
                choices=tuple(ENERGY_GOALS),
            ),
            Column("Currency", Kind.TEXT, "Shown with costs, such as € or USD."),
            Column(
                "Peak limit",
                Kind.NUMBER,
                "The shop's mean power over any quarter hour stays within this.",
                is_power=True,
                positive=True,
            ),
            Column("Peak charge", Kind.NUMBER, "What each kW of the plan's highest quarter hour costs."),
        ),
    )
}

SHOP = Table(
    "Shop",
    "Settings for the whole shop.",
    (
        Column("Setting", Kind.CHOICE, "The setting's name.", required=True, choices=tuple(SETTINGS)),
        Column("Value", Kind.SETTING, "The setting's value.", required=True),
    ),
    keys=("Setting",),
)

JOBS = Table(
    "Jobs",
    "The orders to make.",
    (
        Column("Job", Kind.NAME, "The order's name or number.", required=True, defines=Names.JOB),
        *_extras(_name("Product", Names.PRODUCT, "A job with no Operations rows takes this product's route.")),
        Column("Quantity", Kind.NUMBER, "How many pieces.", default=1.0, positive=True),
        Column("Release", Kind.MOMENT, "Processing does not begin before this."),
        Column("Due", Kind.MOMENT, "When the job should be finished. A date alone means that day's end."),
        *_extras(Column("Priority", Kind.NUMBER, "How much its lateness counts: 2 is twice as much.", default=1.0)),
        Column("Notes", Kind.TEXT, "Anything you like. It is printed with the job's work."),
    ),
    keys=("Job",),
)

_STEP = (
    Column("Step", Kind.NUMBER, "Steps run in ascending order: 10, 20, 30.", required=True),
    Column("Name", Kind.TEXT, "What is done, such as Cut or Paint."),
    Column("Family", Kind.NAME, "A group with like set-ups, such as a colour.", defines=Names.FAMILY),
    Column("Stations", Kind.NAMES, "Where it can run, separated by commas.", refers_to=Names.STATION_OR_GROUP),
    Column("Time", Kind.DURATION, "Processing time for one piece."),
    *_extras(
        Column("Batch", Kind.NUMBER_OR_ALL, "Pieces that share one Time, or “all”.", default=1.0, positive=True),
        Column("Set-up time", Kind.DURATION, "Replaces the station's Set-up time."),
        Column("Wait", Kind.DURATION, "Clock time afterwards, for drying or cooling. It holds nothing."),
        Column("Transfer", Kind.NUMBER, "Pieces move on to the next step in lots of this size.", positive=True),
        Column("Tools", Kind.NAMES, "Tools that it holds throughout, separated by commas.", refers_to=Names.TOOL),
    ),
)

OPERATIONS = Table(
    "Operations",
    "The steps of each job, and where they can run.",
    (
        _name("Job", Names.JOB, "The job that this step belongs to.", required=True),
        *_STEP,
        *_extras(
            Column("Needs", Kind.NAMES, "Jobs or Job/Steps that must end first.", refers_to=Names.JOB_OR_OPERATION)
        ),
    ),
    keys=("Job", "Step"),
)

ROUTES = Table(
    "Routes",
    "The steps of each product. An order for it then needs only a row in Jobs.",
    (Column("Product", Kind.NAME, "The product's name.", required=True, defines=Names.PRODUCT), *_STEP),
    keys=("Product", "Step"),
    is_extra=True,
)

STATIONS = Table(
    "Stations",
    "Machines and benches.",
    (
        Column("Station", Kind.NAME, "The station's name.", required=True, defines=Names.STATION),
        *_extras(Column("Group", Kind.NAME, "A name that stands for all its stations.", defines=Names.GROUP)),
        Column(
            "Type",
            Kind.CHOICE,
            "A worker's time factor has no effect at an automatic station. A manual one has one speed. "
            "An outside one is a subcontractor.",
            default="semi-automatic",
            choices=("automatic", "semi-automatic", "manual", OUTSIDE),
        ),
        _power("Power", "Power while processing."),
        _power("Idle power", "Power while on and waiting."),
        Column("Start-up time", Kind.DURATION, "Time to switch it on."),
        _power("Start-up power", "Power while starting up."),
        Column("Set-up time", Kind.DURATION, "Set-up before each operation, unless Set-ups says otherwise."),
        _power("Set-up power", "Power during set-up. Blank means the idle power."),
        Column("Unattended", Kind.YES_NO, "Does it run without a worker once set up?", default=False),
        *_extras(Column("Tends", Kind.WHOLE, "How many such stations one worker can run.", default=1, positive=True)),
    ),
    keys=("Station",),
)

SPEEDS = Table(
    "Speeds",
    "The speeds of stations that have more than one.",
    (
        _name("Station", Names.STATION_OR_GROUP, "The station.", required=True),
        Column("Speed", Kind.WHOLE, "1 is the slowest.", required=True, positive=True),
        Column("Time factor", Kind.NUMBER, "0.5 halves the time.", default=1.0, positive=True),
        _power("Power", "Power while processing at this speed."),
        Column("Pace", Kind.NUMBER, "How hard the work is, 0 to 1. Blank: the fastest speed is 1.", maximum=1),
    ),
    keys=("Station", "Speed"),
)

WORKERS = Table(
    "Workers",
    "The people. With no rows, each station has an operator of its own.",
    (
        Column("Worker", Kind.NAME, "The worker's name.", required=True, defines=Names.WORKER),
        *_extras(Column("Team", Kind.NAME, "A name that stands for all its workers.", defines=Names.TEAM)),
        Column("Notes", Kind.TEXT, "Anything you like."),
    ),
    keys=("Worker",),
)

SKILLS = Table(
    "Skills",
    "Who can use which station. With no rows, everyone can use every station.",
    (
        _name("Worker", Names.WORKER_OR_TEAM, "The worker.", required=True),
        _name("Station", Names.STATION_OR_GROUP, "A station that they can use.", required=True),
        Column("Top speed", Kind.WHOLE, "The fastest speed they may use. Blank means all.", positive=True),
        Column("Time factor", Kind.NUMBER, "1.2 means 20 % longer than usual.", default=1.0, positive=True),
    ),
    keys=("Worker", "Station"),
)

TOOLS = Table(
    "Tools",
    "Fixtures, moulds and gauges, of which there are only so many.",
    (
        Column("Tool", Kind.NAME, "The tool's name.", required=True, defines=Names.TOOL),
        Column("Count", Kind.WHOLE, "How many there are.", default=1, positive=True),
    ),
    keys=("Tool",),
    is_extra=True,
)

SETUPS = Table(
    "Set-ups",
    "Set-ups that depend on what ran before. A blank matches anything; the most exact row wins.",
    (
        _name("From", Names.FAMILY_OR_OPERATION, "What ran before: a family, Job/Step, (start) or (same)."),
        _name("To", Names.FAMILY_OR_OPERATION, "What runs next: a family or Job/Step."),
        _name("Station", Names.STATION_OR_GROUP, "Only at this station."),
        _name("Worker", Names.WORKER_OR_TEAM, "Only for this worker."),
        Column("Time", Kind.DURATION, "The set-up's time."),
        _power("Power", "Power during this set-up."),
    ),
    keys=("From", "To", "Station", "Worker"),
)

TIMES = Table(
    "Times",
    "Exceptions to an operation's time or power. A blank matches anything; the most exact row wins.",
    (
        _name("Job", Names.JOB_OR_PRODUCT, "The operation's job or product.", required=True),
        Column("Step", Kind.NUMBER, "The operation's step.", required=True),
        _name("Station", Names.STATION_OR_GROUP, "Only at this station."),
        _name("Worker", Names.WORKER_OR_TEAM, "Only for this worker."),
        Column("Speed", Kind.WHOLE, "Only at this speed.", positive=True),
        Column("Time", Kind.DURATION_OR_NO, "Time for one piece, or “no” to forbid it."),
        _power("Power", "Power while processing."),
    ),
    keys=("Job", "Step", "Station", "Worker", "Speed"),
)

SHIFTS = Table(
    "Shifts",
    "Working time, a row for each stretch. Anyone to whom no row applies is always available.",
    (
        Column("Shift", Kind.TEXT, "The shift's name. Two rows with one name make a shift with a break."),
        _name("Who", Names.WORKER_OR_STATION, "Blank means every worker with no rows of their own."),
        Column("Days", Kind.DAYS, "Such as Mon-Fri or Mon, Wed; a cycle such as 1-4 of 8; blank for extra time."),
        Column("From", Kind.CLOCK, "When work begins.", required=True),
        Column("To", Kind.CLOCK, "When it ends. At or before From means the next day.", required=True),
        *_extras(
            Column("First day", Kind.DATE, "The first day on which the row holds, and day 1 of a cycle."),
            Column("Last day", Kind.DATE, "The last day on which the row holds."),
        ),
    ),
)

ABSENCES = Table(
    "Absences",
    "Holidays, service stops and breakdowns.",
    (
        _name("Who", Names.WORKER_OR_STATION, "A worker or a station. Blank closes the whole shop."),
        Column("From", Kind.MOMENT, "When it begins. A date alone means that day's start.", required=True),
        Column("To", Kind.MOMENT, "When it ends. A date alone means that day's end.", required=True),
        Column("Reason", Kind.TEXT, "Anything you like."),
    ),
)

TRAVEL = Table(
    "Travel",
    "Time to get from one station to another. A row holds both ways unless the reverse is given.",
    (
        _name("From", Names.STATION_OR_GROUP, "One station.", required=True),
        _name("To", Names.STATION_OR_GROUP, "The other station.", required=True),
        Column("Worker time", Kind.DURATION, "A worker's walking time."),
        Column("Part time", Kind.DURATION, "Time to move a job's parts."),
    ),
    keys=("From", "To"),
)

PROGRESS = Table(
    "Progress",
    "How work stands at Start. Earlier steps of the job that have no row are finished.",
    (
        _name("Job", Names.JOB, "The step's job.", required=True),
        Column("Step", Kind.NUMBER, "The step.", required=True),
        Column("Done", Kind.NUMBER_OR_ALL, "Pieces finished, or “all”.", default=0.0),
        Column("Time left", Kind.DURATION, "Of the processing; for a finished step, until its parts are at hand."),
        _name("Station", Names.STATION, "Where the step is, or last was."),
    ),
    keys=("Job", "Step"),
    is_extra=True,
)

TARIFF = Table(
    "Tariff",
    "What electricity costs and emits. Dates beat clock times, which beat a row with neither: the flat rate.",
    (
        Column("Days", Kind.DAYS, "Such as Mon-Fri. Blank means every day."),
        Column("From", Kind.CLOCK_OR_DATE, "A clock time, for every week; or a date with its time."),
        Column("To", Kind.CLOCK_OR_DATE, "The same. A clock time at or before From means the next day."),
        Column("Price", Kind.NUMBER, "For one kWh. It may be below 0.", signed=True),
        Column("Carbon", Kind.NUMBER, "Grams of CO₂ for one kWh."),
    ),
    is_extra=True,
)

HISTORY = Table(
    "History",
    "Finished jobs. Each update of the plan moves them here; nothing is planned by it.",
    (
        Column("Job", Kind.TEXT, "The order's name or number.", required=True),
        Column("Product", Kind.TEXT, "Its product."),
        Column("Quantity", Kind.NUMBER, "How many pieces."),
        Column("Due", Kind.MOMENT, "When it was due."),
        Column("End", Kind.MOMENT, "When it was finished."),
        Column("Notes", Kind.TEXT, "Anything you like."),
        Column("Details", Kind.TEXT, "All else that the other sheets said of it."),
    ),
    is_extra=True,
)

TABLES = (
    *(SHOP, JOBS, OPERATIONS, ROUTES, STATIONS, SPEEDS, WORKERS, SKILLS, TOOLS),
    *(SETUPS, TIMES, SHIFTS, ABSENCES, TRAVEL, PROGRESS, HISTORY, TARIFF),
)
