"""The scenario editor and its related pages."""
