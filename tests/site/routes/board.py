SIGNED_IN = {"board:home"}
