"""A steel riser in a triangular lattice tower with platforms."""
