"""From a table to ``checked`` measurements. ``data_file`` takes these steps in turn.

1. Find the ``cells``: ``delimited`` (CSV and its kin), ``workbook`` (xlsx) or ``records`` (JSON).
2. Find which of the ``layouts`` they have, and give the columns their ``roles``.
3. Read the rows wanted as ``values``, and split those in ``groups``.

``orders`` reads a log of orders from the same cells.
"""
