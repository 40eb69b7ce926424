"""Rotations in words and as a workbook."""
