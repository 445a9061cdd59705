"""What is known about a task's curve, as outcomes come in one at a time.

    posterior = VotePosterior.prior(Jury(0.6), strength=10, ...)    # or ReportPosterior
    posterior = posterior.aged(0.9).updated(vote)                   # every round
    forecast(posterior, ...)                                        # a curve and its band

Posteriors are immutable, and do not grow with the number of outcomes.
"""
