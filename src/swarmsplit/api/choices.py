"""What a simulation can be given, for the commands' help."""

from swarmsplit.tasks.kinds import all_settings
from swarmsplit.tasks.random_numbers import SEEDS
from swarmsplit.tasks.transport.kind import Transport
from swarmsplit.tasks.vote.kind import Vote
from swarmsplit.tasks.vote.rules.choice import BUILT_IN
from swarmsplit.tasks.vote.rules.loading import load_rules
from swarmsplit.tasks.vote.world_file import shipped_worlds

__all__ = ["BUILT_IN", "SEEDS", "Transport", "Vote", "all_settings", "load_rules", "shipped_worlds"]
