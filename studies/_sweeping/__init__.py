"""The parts of a sweep: its settings, its points, their rows, and what is made of them."""
