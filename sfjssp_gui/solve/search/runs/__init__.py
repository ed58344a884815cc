"""Internal. The kinds of run that the portfolio starts."""
