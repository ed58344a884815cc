"""The trade-offs between the schedules, and the ways to choose one."""
