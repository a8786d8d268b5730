"""What each reading costs: learned features, and users' scorers."""
