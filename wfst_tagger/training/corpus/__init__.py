"""What a method learns from: folds, open words, EM and teachers."""
