"""Tables in CSV files and workbooks. Internal."""
