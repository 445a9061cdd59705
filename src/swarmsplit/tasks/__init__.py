"""The kinds of task. ``kind`` says what one provides, and ``kinds`` lists them."""
