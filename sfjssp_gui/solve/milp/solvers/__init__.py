"""CBC, HiGHS and Gurobi, each in a process of its own."""
