"""Airline disruption recovery for ROADEF 2009 instances."""
