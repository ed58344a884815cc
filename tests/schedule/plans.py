"""Small shops with a schedule typed for each."""

from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.schedule import HandOver
from tests.shops import model_of, task


def handed(planned, *hand_overs):
    return planned._replace(hand_overs=tuple(HandOver(*hand_over) for hand_over in hand_overs))


def checked(example, **sheets):
    return check(model_of(**example[0] | sheets), example[1])


# Ann leaves at 8 with half of it done, and Bob needs twice her time for the rest.
RELAY = (
    {
        "shop": "Setting | Value \n Hand over | yes",
        "jobs": "Job | Due \n A | 10 \n B",
        "operations": "Job | Step | Stations | Time \n A | 1 | M | 12 \n B | 1 | N | 3",
        "stations": "Station | Set-up time | Power | Idle power \n M | 2 | 5 | 1 \n N",
        "workers": "Worker \n Ann \n Bob",
        "skills": "Worker | Station | Time factor \n Ann | M \n Bob | M | 2 \n Bob | N",
        "absences": "Who | From | To \n Ann | 8 | 100",
    },
    [
        handed(task("A", 1, "M", "Ann", "set-up 0 2", "processing 2 8", "processing 10 22"), (2, "Bob")),
        task("B", 1, "N", "Bob", "processing 7 10"),
    ],
)

TENDING = (
    {
        "operations": "Job | Step | Stations | Time \n A | 1 | L | 10 \n B | 1 | M | 10 \n C | 1 | N | 4 \n D|1|P|1",
        "stations": "Station | Tends | Set-up time \n L | 2 | 1 \n M | 2 | 1 \n N | 2 \n P",
        "workers": "Worker \n Ann",
        "travel": "From | To | Worker time \n L | M | 50 \n N | P | 50",
    },
    [
        task("A", 1, "L", "Ann", "set-up 0 1", "processing 1 11"),
        task("B", 1, "M", "Ann", "set-up 1 2", "processing 2 12"),
        task("C", 1, "N", "Ann", "processing 11 15"),
        task("D", 1, "P", "Ann", "processing 15 16"),
    ],
)

PLANT = (
    {
        "jobs": "Job | Quantity | Due | Priority | Release \n Legs | 10 \n Top | 1 | 20 \n Table | 1 | 40 | 2 | 5",
        "operations": """Job | Step | Name | Stations | Time | Transfer | Wait | Tools | Needs
            Legs  | 1 | Cut   | Saw    | 1  | 4 |   | Jig
            Legs  | 2 | Paint | Booth  | 2  |   | 5
            Top   | 1 | Mill  | Mill   | 4  |   |   | Jig
            Top   | 2 | Plate | Plater | 20
            Table | 1 | Glue  | Bench  | 6  |   | 3 |     | Legs, Top""",
        "stations": "Station | Type \n Saw \n Booth \n Mill \n Plater | outside \n Bench",
        "workers": "Worker \n Ann \n Bob \n Cy",
        "tools": "Tool \n Jig",
        "travel": "From | To | Part time \n Mill | Plater | 1 \n Plater | Bench | 2",
    },
    [
        task("Legs", 1, "Saw", "Ann", "processing 0 10"),
        task("Legs", 2, "Booth", "Bob", "processing 4 24"),
        task("Top", 1, "Mill", "Cy", "processing 10 14"),
        task("Top", 2, "Plater", None, "processing 15 35"),
        task("Table", 1, "Bench", "Ann", "processing 37 43"),
    ],
)

# A is under way on M with the jig. B's first step is finished, and left N set up for red.
UNDER_WAY = (
    {
        "jobs": "Job | Quantity \n A | 10 \n B \n C",
        "operations": """Job | Step | Stations | Time | Family | Tools
            A | 1 | M | 2 |     | Jig
            B | 1 | N | 1 | red
            B | 2 | M | 3
            C | 1 | N | 1 | red | Jig""",
        "stations": "Station | Start-up time | Set-up time | Idle power \n M | 2 | 1 | 3 \n N | 2 | 9",
        "setups": "From | Time \n (same) | 0",
        "workers": "Worker \n Ann \n Bob",
        "tools": "Tool \n Jig",
        "progress": "Job | Step | Done | Time left | Station \n A | 1 | 6 | | M \n B | 1 | all | 14 | N",
    },
    [
        task("A", 1, "M", "Ann", "processing 4 12"),
        task("C", 1, "N", "Bob", "start-up 12 14", "processing 14 15"),
        task("B", 2, "M", "Ann", "set-up 13 14", "processing 14 17"),
    ],
)
