"""Plans for robots of several types, and for moves that cost. See docs/theory/allocation.md.

problem = mixed_problem_of(problem_of(curves, ...), types, skills)
plan = solve_mixed(problem, fleet)      # `search` finds good teams, and `master` combines them
sizing = cheapest_fleet(problem, costs, target)
"""
