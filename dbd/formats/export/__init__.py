"""The complete part of a problem and its query, in the languages of other engines."""
