"""The datalog engine: first-order queries over tables and definitions, and recursive rules."""
