"""The frozen values that problems and plans are made of, and how people write them.

Times are minutes from midnight.
"""
