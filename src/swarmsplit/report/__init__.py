"""Plots and the HTML report. Importing a module of this package may load Matplotlib."""
