"""What is known of names and closure."""
