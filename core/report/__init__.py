"""What a planner hands over: advice, and the report as a page or a workbook."""
