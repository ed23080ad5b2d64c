"""A schedule as it goes on a wall, with names and dates: for the workbook and for the report."""
