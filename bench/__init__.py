"""Benchmarks of pyflow beside other libraries: ``python -m bench --help``."""
