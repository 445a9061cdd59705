"""swarmsplit: how many robots go to which task."""
