"""Draws studies and single runs."""
