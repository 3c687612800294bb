"""What a user adds to a problem's text: tables, completed predicates, and a closed domain."""
