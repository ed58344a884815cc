"""From a workbook as planners and their programs lay it out to the schema's tables, and back."""
