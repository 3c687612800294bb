"""The given-clause prover: superposition, splitting and complete theory resolution."""
