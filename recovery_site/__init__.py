"""The Skymend site and command."""
