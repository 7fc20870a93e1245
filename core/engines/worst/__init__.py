"""Designs and bounds for the worst demand, by asking what it costs to keep every demand within a target."""
