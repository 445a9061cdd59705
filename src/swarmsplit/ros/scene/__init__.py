"""What a viewer sees, as plain shapes. The markers node only turns them into messages.

messages ──► situation ──► sites ──► floors, robots, labels ──► shapes
"""
