"""The methods that make and improve plans, one package each."""
