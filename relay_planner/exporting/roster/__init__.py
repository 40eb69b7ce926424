"""A roster in files: each day, the workbook, the calendars, and its part of the project file."""
