"""Verifies proofs and models. Of dbd it imports only `logic`, `tptp` and `deadline`, so it shares no engine."""
