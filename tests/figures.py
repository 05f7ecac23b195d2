"""A check of any figure."""


def assert_readable(figure):
    """Nothing is cut off at the figure's edge, and no legend lies over any axes."""
    figure.canvas.draw()
    drawn, page = figure.get_tightbbox(), figure.bbox_inches.padded(0.02)
    assert page.contains(*drawn.min) and page.contains(*drawn.max)
    for legend in (*figure.legends, *filter(None, (it.get_legend() for it in figure.axes))):
        box = legend.get_window_extent().padded(-1)
        assert not any(box.overlaps(it.bbox) for it in figure.axes)
