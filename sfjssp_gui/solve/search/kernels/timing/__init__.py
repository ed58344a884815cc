"""Internal. Times a plan on the shop floor, one operation after another. Each rule has a file of its own."""
