"""Logs with one row for each order, and the times and dates in them."""
