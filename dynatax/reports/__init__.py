"""Results for people to read: terminal tables, figures, a web page, and the output files."""
