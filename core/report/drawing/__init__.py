"""The map and the chart, which the page, a picture and a notebook all show."""
