"""Internal. A shortcut for the classic job shop, where nothing is to be chosen but the order of work."""
