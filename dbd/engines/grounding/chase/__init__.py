"""The chase: Horn rules that invent elements or equate them, evaluated in bulk."""
