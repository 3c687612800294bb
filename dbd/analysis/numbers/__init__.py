"""What is known of a typed problem with numbers before any search."""
