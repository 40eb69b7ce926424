"""Reading and writing problems, plans and workbooks."""
