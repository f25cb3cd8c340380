"""Compiled modules, built from ``csrc/``."""
