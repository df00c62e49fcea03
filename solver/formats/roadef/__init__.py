"""The files of the ROADEF 2009 challenge, and those of crew, maintenance and cruise data beside them."""
