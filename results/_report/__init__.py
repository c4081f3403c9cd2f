"""The calculation report: one self-contained page, its workbook, and the summaries for a notebook."""
