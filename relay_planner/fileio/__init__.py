"""Bytes, text, JSON and workbook cells, read and written safely. Nothing here knows a timetable."""
