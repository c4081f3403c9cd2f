"""Design charts. Each reads in greyscale, and none shows a failing point as if it passed."""
