"""The parts that the large steps share: an editable plan, an assignment model and a pricer of trips."""
