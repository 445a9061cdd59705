"""The paper's tables and figures, recomputed from our own simulations and allocator.

``campaign`` simulates; ``comparisons`` and ``criteria`` set the result beside what is
``published``; ``allocations`` plans with the measured curves; ``outputs`` makes files of it all,
which ``folder`` keeps.
"""
