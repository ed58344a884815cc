"""What the menus and the toolbar do. Each module offers its actions, and knows only the document."""
