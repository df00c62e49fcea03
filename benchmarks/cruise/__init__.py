"""The benchmark of cruise speed: ``python -m benchmarks.cruise``."""
