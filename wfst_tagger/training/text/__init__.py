"""What is learned of raw text: cuts, contractions, abbreviations and lemmas."""
