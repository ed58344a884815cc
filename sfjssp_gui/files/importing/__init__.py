"""Importing a table that another program exported, for the command and the window alike."""
