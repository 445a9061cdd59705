"""The functions that ``swarmsplit`` exports, and their results. The commands call these too."""
