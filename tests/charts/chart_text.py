"""The words that a chart shows."""


def title(chart):
    return chart.figure["layout"]["title"]["text"].replace("<br>", " ")


def legend(chart):
    return {trace["name"] for trace in chart.figure["data"] if trace["showlegend"]}
