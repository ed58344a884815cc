"""Internal. A shortcut for shops without shop-floor rules, whose times are longest paths in a graph."""
