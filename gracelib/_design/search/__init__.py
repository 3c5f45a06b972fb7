"""The searches for the fewest taps that meet a goal.

They choose between two kinds: a cut filter, and the adjusted filter with no tap
dropped, which this folder calls whole. They know nothing of `Design`.
"""
