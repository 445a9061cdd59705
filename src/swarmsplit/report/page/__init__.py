"""The report: one HTML file that needs nothing else, and its tables as CSV.

    source ──► task_history ──► overview, plan, curves, predictions ──► writer
       └─────► team_recording ──► opinions, and tracks ──► arenas ─────────┘

Charts are SVG written here, so they show where scripts do not run. Only the player is a script.
"""
