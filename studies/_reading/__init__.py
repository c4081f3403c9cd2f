"""From what people type and save to checked models, and back."""
