"""Finds aircraft routes that keep maintenance, outages, slots and pins, or the reason why there are none.

``method`` repairs the routes greedily and leaves what is still in conflict to a MIP. The ``pin_`` modules
then make the routes keep the pins or name those that conflict, with the CP-SAT models of the ``sat_``
modules.
"""
