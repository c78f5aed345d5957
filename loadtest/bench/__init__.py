"""What loadtest/compare runs: it starts each system, sets the generator on it, and sums the runs up."""
