"""One annealing run in a shop without shop-floor rules."""

from __future__ import annotations

from sfjssp_gui.solve.search.archive import Entry
from sfjssp_gui.solve.search.kernels.delays import new_network
from sfjssp_gui.solve.search.kernels.graph.annealing import anneal, load
from sfjssp_gui.solve.search.kernels.graph.records import CURRENT, Solution, new_solution
from sfjssp_gui.solve.search.kernels.records import END_GOAL
from sfjssp_gui.solve.search.kernels.scores import new_elite
from sfjssp_gui.solve.search.runs.run import Run


class GraphRun(Run):
    def _search(self) -> list[Entry]:
        problem, goal, plan = self.encoding.problem, self.goal[0], self.start.plan
        solution, network, elite = self._new_solution(), new_network(problem), new_elite(plan, self.known)
        load(problem, solution, network, self.goal, plan)

        def anneal_slice(temperatures: tuple[float, float], work: float) -> None:
            anneal(problem, solution, network, self.goal, elite, temperatures, work)
            self.work_done = float(solution.counters["work"][0])
            self.best_so_far = Entry(elite.best.copy(), elite.best_score[0].copy())

        self._cool(anneal_slice)
        assert self.best_so_far
        found = [self.best_so_far, *self._finds(elite)]
        if goal["energy"] and not goal["exact"]:
            exactly = self.goal.copy()
            exactly["exact"] = True
            load(problem, solution, network, exactly, elite.best)
            found.append(Entry(elite.best, solution.scores[CURRENT].copy()))
        return found

    def _new_solution(self) -> Solution:
        encoding, goal = self.encoding, self.goal[0]
        solution = new_solution(encoding.problem, self.seed)
        tactics, is_makespan = solution.tactics[0], encoding.problem.rules["time_goal"][0] == END_GOAL
        tactics["guide"], tactics["path"] = 1.0, goal["time"] * is_makespan
        tactics["unfiltered"] = min(0.1, 1 / encoding.size) if is_makespan else 0.3
        tactics["critical_share"] = 0.4 * bool(tactics["path"])
        return solution
