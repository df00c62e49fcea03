"""Mansi et al., Algorithm 1: building and destroying in turn, with a MIP that assigns."""
