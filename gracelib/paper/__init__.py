"""What the paper prints, and its comparison with what we compute.

The numbers in `data/` are from P. W. Oxby, arXiv:2011.10546. They are only ever
compared with: nothing that gracelib computes depends on them.
"""

from ._compare import Comparison, compare_claims, compare_table
from ._printed import printed_table

__all__ = ["Comparison", "compare_claims", "compare_table", "printed_table"]
