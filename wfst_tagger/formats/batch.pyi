class Batch:
    size: int
