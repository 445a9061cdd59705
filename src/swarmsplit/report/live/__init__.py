"""The live page of a fleet, drawn with the report's parts."""
