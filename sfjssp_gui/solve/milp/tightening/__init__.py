"""What we add to the formulations to prove more in less time. `--plain` leaves all of it out."""
