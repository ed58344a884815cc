from __future__ import annotations

import gc
import logging
import sys
from argparse import Namespace
from collections.abc import Callable, Sequence
from pathlib import Path

from sfjssp_gui.cli.arguments import solve_options
from sfjssp_gui.cli.brief import MOST_LINES, Brief
from sfjssp_gui.cli.console import (
    DONE,
    NO_SCHEDULE,
    ConsoleMonitor,
    open_with_notices,
    print_table,
    stopping_on_interrupt,
    tell,
    time_argument,
)
from sfjssp_gui.cli.output import tell_losses
from sfjssp_gui.files.atomic import InUseError, check_writable, free_name, seems_open_elsewhere
from sfjssp_gui.files.result_file import write_result_file
from sfjssp_gui.files.workbook import Opened, check_overwrite, check_suffix, save_shop
from sfjssp_gui.schedule.changes import changes_between
from sfjssp_gui.schedule.comparison import compared
from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.result import Result, Run
from sfjssp_gui.schedule.schedule import Schedule, Task
from sfjssp_gui.schedule.wording import (
    bound_texts,
    elapsed_text,
    figure_text,
    labels,
    proof_text,
    run_text,
    shown_figures,
)
from sfjssp_gui.schedule.worth import worth_text
from sfjssp_gui.shop.problems import counted, listed
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.solve.monitor import Monitor

# Set aside from the time limit, for each file that holds a whole front.
WRITING_SECONDS, WRITING_SHARE = 0.8, 0.12
# With Python's usual few hundred, a quarter of the time for checking a large front goes on collecting garbage.
OBJECTS_BETWEEN_COLLECTIONS = 50_000


def run(arguments: Namespace) -> int:
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    if arguments.all or not sys.stdout.isatty():
        result, earlier = _solve(arguments, ConsoleMonitor(), tell)
        if result.chosen_schedule:
            _print_all(result, result.chosen_schedule, earlier)
    else:
        result, earlier = _solve_briefly(arguments)
    if result.chosen_schedule is None:
        tell("No schedule was found.")
        return NO_SCHEDULE
    return DONE


def _solve_briefly(arguments: Namespace) -> tuple[Result, Sequence[Task]]:
    brief = Brief()
    try:
        result, earlier = _solve(arguments, brief, brief.tell)
        brief.end_progress()
        if result.chosen_schedule:
            brief.report(result, result.chosen_schedule, earlier)
        return result, earlier
    finally:
        # Where there is no answer, they may say why.
        brief.end_progress()
        brief.tell_held_back(MOST_LINES)


def _solve(arguments: Namespace, monitor: Monitor, notify: Callable[[str], None]) -> tuple[Result, Sequence[Task]]:
    """Writes the files that are asked for. Returns the result, and the plan that it follows on from."""
    options = solve_options(arguments)
    opened = open_with_notices(arguments.shop, notify)
    model = opened.model()
    outputs = [path for path in (arguments.output, arguments.solver_log, arguments.json) if path]
    if len({path.resolve() for path in outputs}) < len(outputs):
        arguments.fail("-o, --json and --solver-log each need a file of their own")
    for path in outputs:
        check_writable(path)
        if path is not arguments.output and path.resolve() == arguments.shop.resolve():
            arguments.fail(f"{path} is the shop itself, and would be lost")
    if arguments.output:
        check_suffix(arguments.output)
        check_overwrite(arguments.output, opened.source)
        if seems_open_elsewhere(arguments.output):
            notify(f"Notice: {arguments.output.name} seems to be open in Excel or LibreOffice. Close it there.")
        tell_losses(arguments, opened, notify)
    if arguments.solver_log:
        log = logging.getLogger("sfjssp_gui.solve.milp")
        log.setLevel(logging.DEBUG)
        log.addHandler(logging.FileHandler(arguments.solver_log, "w", encoding="utf-8"))

    with stopping_on_interrupt(monitor):
        from sfjssp_gui.solve.request import Request
        from sfjssp_gui.solve.solver import solve

        request = Request.afresh(opened.plan) if arguments.afresh else Request.following(opened.shop, opened.plan)
        if arguments.replan_from is not None:
            request = Request.replanning(
                opened.plan, time_argument("--replan-from", arguments.replan_from, model.units)
            )
        front_files = 0 if options.weights else bool(arguments.output) + bool(arguments.json)
        writing = min(front_files * WRITING_SECONDS, WRITING_SHARE * options.time_limit)
        result = solve(model, options, monitor, request, begun=arguments.begun - writing)
        earlier = () if request.replan_from is None else tuple(request.earlier)
        if arguments.json:
            write_result_file(arguments.json, model.name, result)
        if arguments.output and result.chosen_schedule:
            _save(arguments.output, opened, Plan(result, earlier, model.units))
    return result, earlier


def _print_all(result: Result, chosen: Schedule, earlier: Sequence[Task]) -> None:
    _print_front(result)
    print()
    if result.runs and (result.options.weights or result.options.engine == "milp"):
        _print_runs(result.runs)
        print()
    _print_summary(result, chosen, earlier)


def _save(path: Path, opened: Opened, plan: Plan) -> None:
    """A file that was opened in Excel during the solve must not cost its result."""
    try:
        save_shop(path, opened.shop, plan, opened.source)
    except InUseError as error:
        save_shop(beside := free_name(path), opened.shop, plan, opened.source)
        raise InUseError(f"{error} The result is in {beside.name}.") from error


def _print_front(result: Result) -> None:
    named, figures = labels(result.schedules), shown_figures(result.schedules)
    rows = [["#", *(figure.heading for figure in figures), ""]]
    for index, schedule in enumerate(result.schedules):
        number = f"{'*' * (index == result.chosen)}{index + 1}"
        rows.append([number, *(figure_text(schedule, figure) for figure in figures), named.get(index, "")])
    print_table(rows)


def _print_runs(runs: Sequence[Run]) -> None:
    rows = [["Weights", "Objective", "Bound", "Status"]]
    for run in runs:
        figures = ("-" if value is None else number_text(value, 4) for value in (run.objective, run.bound))
        rows.append([",".join(f"{weight:g}" for weight in run.weights), *figures, run_text(run)])
    print_table(rows)
    print("Factors:", ",".join(f"{factor:g}" for factor in runs[0].factors))


def _print_summary(result: Result, chosen: Schedule, earlier: Sequence[Task]) -> None:
    if late := late_jobs(chosen):
        overruns = [f"{job} by {elapsed_text(time, chosen.model.units)}" for job, time in late.items()]
        print("Late:", listed(overruns, most=20))
    if earlier:
        print(f"The chosen schedule changes {counted(len(changes_between(earlier, chosen.tasks)), 'operation')}.")
        print(*compared(earlier, chosen).lines, sep="\n")
    print("The chosen schedule:", proof_text(chosen, result.runs))
    for text in filter(None, (worth_text(chosen, result.schedules), *bound_texts(result).values())):
        print(text)
