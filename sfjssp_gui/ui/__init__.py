"""Internal. The window: `window.py` assembles the pages and the actions around one `Document`."""
