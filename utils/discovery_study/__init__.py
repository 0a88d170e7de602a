"""Runs discovery-sim over a grid of settings, and reports with confidence intervals."""
