"""`mockgen migrate`: source, resolve, find, context, evidence, decide, rewrite, write, verify."""
