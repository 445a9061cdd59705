"""Many trials of any kind of task: sweeps, studies, workers, clusters and checkpoints."""
