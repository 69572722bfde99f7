"""`mockgen migrate`: source → resolve → find → decide → rewrite → verify → write."""
