"""The reinforced-concrete chimney and its check chain."""
