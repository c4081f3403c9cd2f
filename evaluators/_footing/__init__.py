"""The spread footing or piled cap under a stack."""
