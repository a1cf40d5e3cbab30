"""Many cases of one bearing: sweeps and limits."""
