"""The engine that joins a model, its sources and its rules; streams and threads."""
