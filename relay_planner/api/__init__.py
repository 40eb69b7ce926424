"""The exported functions that join several layers."""
