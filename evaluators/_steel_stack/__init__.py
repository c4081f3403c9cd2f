"""A free-standing, circular steel stack on a spread footing."""
