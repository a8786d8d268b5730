"""What a grammar says, and the two ways to run it."""
