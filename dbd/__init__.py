"""dbd: a TPTP theorem prover that computes what the axioms define completely."""

__version__ = "0.1.0"
__all__ = ["__version__"]
