"""The front ends. Each builds a request and presents a result."""
