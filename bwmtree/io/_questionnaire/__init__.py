"""The live Excel questionnaire: from an outline to the workbook, and back to records."""
