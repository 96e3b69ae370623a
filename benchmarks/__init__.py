"""Speed against flat NumPy set trimming. Run with `python -m benchmarks`."""
