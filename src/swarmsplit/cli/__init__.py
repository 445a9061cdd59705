"""The ``swarmsplit`` command: one file a subcommand, each with a function named ``command``."""
