"""Internal. Lower bounds for any shop, in a moment: no schedule that the checker passes has less of a figure."""

from sfjssp_gui.solve.bounds.shop_bounds import Bounds

__all__ = ["Bounds"]
