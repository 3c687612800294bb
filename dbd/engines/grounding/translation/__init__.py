"""From sentences to function-free rules over a finite universe."""
