"""The compiler and the matcher of sets, under both ways of running rules."""
