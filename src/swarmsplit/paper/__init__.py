"""The paper's tables and figures, recomputed from our own simulations and allocator.

``campaign`` simulates; ``comparisons`` and ``findings`` set the result beside what is
``published``; ``allocations`` plans with the measured curves; ``folder`` writes it all to files.
"""
