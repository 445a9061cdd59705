"""The report: one HTML file that needs nothing else, and its tables as CSV.

    source ──► stories ──► overview, plan, curves, predictions, first_opinions ──► document
       └─────► footage ──► opinions, and reel ──► arenas ──────────────────────────────┘

Charts are SVG written here, so they show where scripts do not run. Only the player is a script.
"""

from swarmsplit.report.page.writer import Report, make_report, write_report

__all__ = ["Report", "make_report", "write_report"]
