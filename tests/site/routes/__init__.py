"""What each area of the site adds to the table of routes in ``test_routes.py``.

A module here may define ``values(site)``, which returns values for the parameters of its addresses, and these
sets of route names: ``PUBLIC``, ``SIGNED_IN``, ``FOR_ADMINISTRATORS`` of a workspace, and ``FOR_VIEWERS``,
for the writes that a viewer may make. ``ADMINISTRATORS_CALLS`` holds pairs of a route's name and a method.
"""
