"""What was found about a problem, told to a person."""
