"""Files to a study; a result to workbook, page, plot or terminal. No mathematics."""
