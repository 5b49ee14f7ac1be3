"""A whole model as an Excel workbook."""
