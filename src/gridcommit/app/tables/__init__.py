"""Problems read from tables as planners keep them: CSV, TSV and XLSX."""
