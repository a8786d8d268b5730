TEMPLATE_NAMES: list[str]
EVIDENCE_NAMES: tuple[str, ...]
