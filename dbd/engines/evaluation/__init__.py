"""The engine that decides a problem by evaluating it in its complete theory."""
