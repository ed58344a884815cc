"""Building blocks that know neither the document nor any page."""
