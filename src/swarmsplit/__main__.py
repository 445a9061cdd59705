"""``python -m swarmsplit`` is the ``swarmsplit`` command."""

from swarmsplit.cli.main import main

main()
