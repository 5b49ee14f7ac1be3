"""The words that a chart shows."""


def title(chart):
    return chart.figure["layout"]["title"]["text"].replace("<br>", " ")


def legend(chart):
    return {trace["name"] for trace in chart.figure["data"] if trace["showlegend"]}


def overlap(one, other):
    """Of two rectangles, each as left, right, top and bottom. To touch is not to overlap."""
    return all(one[low] < other[low + 1] - 1e-6 and other[low] < one[low + 1] - 1e-6 for low in (0, 2))
