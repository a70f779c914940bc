"""The web page and the HTML report. Both draw a schedule with the modules in `static/view`."""
