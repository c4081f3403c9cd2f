"""Beams, modes, ring sections and soil contact. No code factors."""
