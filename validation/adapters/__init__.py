"""Outside libraries as live pricers. Each declines the cases that its library cannot express."""

TARGETS = {name: f"{__name__}.{name}:price" for name in ("quantlib", "financepy")}
