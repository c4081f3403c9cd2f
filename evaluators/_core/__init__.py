"""What every kind of structure shares: units, input declarations, bars, batches and check records."""
