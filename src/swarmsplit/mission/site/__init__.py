"""Missions on a site: reading one, and planning for teams that share its floor."""
