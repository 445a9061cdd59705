"""Plans for robots of several types, and for moves that cost. See docs/theory/allocation.md.

problem = pose_mixed(pose(curves, ...), types, skills)
plan = solve_mixed(problem, fleet)      # `search` finds good teams, and `master` combines them
sizing = cheapest_fleet(problem, costs, target)
"""
