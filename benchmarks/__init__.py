"""`python -m benchmarks`: mockgen beside its peers, in one run."""
