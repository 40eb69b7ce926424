"""Reads a timetable from any source: a stored problem, a spreadsheet, a GTFS feed or ANTT's list."""
