"""Tables from files, databases and rows."""
