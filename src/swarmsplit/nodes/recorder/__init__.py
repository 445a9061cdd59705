"""Recording a fleet's topics in a bag, and publishing them again."""
