"""Crews in the search. Every crew's legs are legal at all times, and a flight with no crew pays a penalty."""
