"""The Gantt chart on screen, and the moves and pins that are made on it."""
