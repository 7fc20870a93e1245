"""Reliability where sites fail and links share risks."""
