"""The strategic oscillation of Mansi et al. (Algorithm 1), which adds and deletes flights in turn."""
