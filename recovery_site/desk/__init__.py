"""The operations desk: a scenario that is being flown, with its news, proposals and actions."""
