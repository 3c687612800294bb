"""What a user may assume beyond the text: a closed domain, and completed predicates."""
