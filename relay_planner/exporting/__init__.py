"""Writes plans for people and for other programs: workbooks, calendars and TODS."""
