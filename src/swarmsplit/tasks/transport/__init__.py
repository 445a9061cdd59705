"""Transport: robots carry loads between the stations of a building's map.

A ``site`` is read from its files. Its ``floor`` is where a robot fits, and its ``roadmap`` is a
graph on that floor. ``guidance`` gives the ways on the graph, ``traffic`` decides who moves next,
and ``spacing`` says how soon a move may follow another. ``engine`` runs these through a trial.
"""
