"""Wind actions of EN 1991-1-4:2005, with its recommended values."""
