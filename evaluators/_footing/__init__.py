"""The spread footing under a stack."""
